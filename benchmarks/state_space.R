# Usage: Rscript state_space.R MODEL DATA ITERATIONS DRAWS_FILE
# DATA is R code that defines `data`, `start` and `monitored`. Prints the seconds of sampling.
suppressMessages(library(rjags))
arguments <- commandArgs(trailingOnly = TRUE)
source(arguments[2])
starts <- lapply(1:2, function(chain) {
  c(start, list(P = rep(chain / 2.5, length(data$catch)),
                .RNG.name = "base::Mersenne-Twister", .RNG.seed = chain))
})
model <- suppressWarnings(jags.model(arguments[1], data, starts, n.chains = 2, quiet = TRUE))
update(model, 4000, progress.bar = "none")
taken <- system.time(
  # The worst quantities are correlated over hundreds of iterations, so thinning loses nothing.
  draws <- coda.samples(model, monitored, as.integer(arguments[3]), thin = 10, progress.bar = "none")
)
write.csv(as.matrix(draws), arguments[4], row.names = FALSE)
cat(taken[["elapsed"]], taken[["user.self"]] + taken[["sys.self"]])
