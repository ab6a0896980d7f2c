# The peer of benchmarks/standardization.py: the same selection rule with glm, lm and emmeans.
# Usage: Rscript standardization.R SETS.csv. Prints each part's terms, then the index by year.
suppressMessages(library(emmeans))
sets <- read.csv(commandArgs(TRUE)[1], stringsAsFactors = TRUE)
sets$year <- factor(sets$year)
factors <- setdiff(names(sets), c("catch", "effort"))

per_df <- function(fit) deviance(fit) / df.residual(fit)
labels_of <- function(fit) attr(terms(fit), "term.labels")

add_best <- function(fit, candidates, refit, test) {
  repeat {
    best <- NULL
    for (term in candidates) {
      trial <- refit(c(labels_of(fit), term))
      p <- tail(unlist(anova(fit, trial, test = test)[2, ]), 1)
      passes <- isTRUE(p <= 0.05) && per_df(trial) <= 0.99 * per_df(fit)
      if (passes && (is.null(best) || per_df(trial) < per_df(best))) {
        best <- trial
        entered <- term
      }
    }
    if (is.null(best)) return(fit)
    fit <- best
    candidates <- setdiff(candidates, entered)
  }
}

select <- function(refit, test) {
  fit <- add_best(refit("1"), factors, refit, test)
  if (!"year" %in% labels_of(fit)) {
    fit <- refit(c(labels_of(fit), "year"))
    fit <- add_best(fit, setdiff(factors, labels_of(fit)), refit, test)
  }
  fit <- add_best(fit, combn(labels_of(fit), 2, paste, collapse = ":"), refit, test)
  cat(paste(labels_of(fit), collapse = " + "), "\n", sep = "")
  fit
}

year_means <- function(fit, data) {
  summary(emmeans(fit, "year", data = data, nuisance = setdiff(labels_of(fit), "year")))$emmean
}

sets$present <- sets$catch > 0
positives <- transform(sets[sets$present, ], log_rate = log(catch / effort))
presence <- select(function(terms) glm(reformulate(terms, "present"), binomial, sets), "Chisq")
positive <- select(function(terms) lm(reformulate(terms, "log_rate"), positives), "F")
cat(sprintf("%.12g\n", plogis(year_means(presence, sets)) * exp(year_means(positive, positives))),
    sep = "")
