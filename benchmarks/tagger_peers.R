# Fit one peer's model to a CSV of simulated fish. Usage: Rscript tagger_peers.R PEER FISH.csv RESULT.csv
# Writes name,value rows: the fit's time, its summaries, and each event's mean correction factor.
suppressMessages({library(mgcv); library(splines)})
arguments <- commandArgs(trailingOnly = TRUE)
peer <- arguments[1]
fish <- read.csv(arguments[2], stringsAsFactors = TRUE)
best <- list(tagger = "T00", station = "port bow", condition = "good", tag_quality = "good")
for (term in names(best)) fish[[term]] <- relevel(fish[[term]], best[[term]])

model <- function(more) as.formula(paste("recovered ~ station + condition + tag_quality +", more))
mixed <- function(more, points) {
  lme4::glmer(model(paste("cruise + ns(length_cm, df = 4) + (1 | event_id) +", more)), fish, binomial, nAGQ = points,
              control = lme4::glmerControl("bobyqa", calc.derivs = FALSE))
}
smooth <- model("event_id + tagger + s(length_cm)")
time <- system.time(fit <- switch(peer,
  glm = glm(model("event_id + tagger + ns(length_cm, df = 4)"), binomial, fish),
  bam = bam(smooth, binomial, fish, discrete = TRUE),
  gam = gam(smooth, binomial, fish, method = "REML"),
  gam_experience = gam(update(smooth, ~ . + s(experience)), binomial, fish, method = "REML"),
  bam_experience = bam(update(smooth, ~ . + s(experience)), binomial, fish, discrete = TRUE),
  glmer_event = mixed("tagger", 1),
  glmer_event_tagger = mixed("(1 | tagger)", 1),
  glmer_joint_mode = mixed("(1 | tagger)", 0),
  stop("no such peer: ", peer)
))

optimal <- fish
for (term in names(best)) optimal[[term]][] <- best[[term]]
if (endsWith(peer, "experience")) optimal$experience <- 2000
factors <- as.vector(fitted(fit) / predict(fit, optimal, type = "response"))
result <- c(seconds = time[["elapsed"]], cpu_seconds = time[["user.self"]] + time[["sys.self"]], factor = mean(factors))
if (inherits(fit, "merMod")) {
  variances <- lme4::VarCorr(fit)
  result <- c(result, setNames(sqrt(unlist(variances)), paste0(sub("_id", "", names(variances)), "_sd")))
  estimates <- lme4::fixef(fit)
} else {
  result <- c(result, deviance = deviance(fit), effective_df = nrow(fish) - fit$df.residual)
  estimates <- coef(fit)
}
bleeding <- which(names(estimates) == "conditionbleeding")
result <- c(result, bleeding = estimates[[bleeding]], bleeding_se = sqrt(vcov(fit)[bleeding, bleeding]))
result <- c(result, tapply(factors, fish$event_id, mean))
write.csv(data.frame(name = names(result), value = result), arguments[3], row.names = FALSE)
