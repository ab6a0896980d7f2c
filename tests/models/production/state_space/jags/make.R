# Writes the CSV files of this folder. Run it from the project's root, with JAGS, rjags and coda.
suppressMessages(library(rjags))
folder <- "tests/models/production/state_space/jags"
save <- function(table, name) write.csv(table, file.path(folder, name), row.names = FALSE, quote = FALSE)

posterior <- function(file, data, start, monitored, iterations) {
  starts <- lapply(1:2, function(chain) c(start, .RNG.name = "base::Mersenne-Twister", .RNG.seed = chain))
  model <- jags.model(file, data, starts, n.chains = 2, quiet = TRUE)
  update(model, 4000, progress.bar = "none")
  draws <- coda.samples(model, monitored, iterations, thin = 10, progress.bar = "none")
  logs <- summary(as.mcmc.list(lapply(draws, log)))$statistics
  data.frame(
    quantity = rownames(logs), log_mean = signif(logs[, "Mean"], 6),
    log_sd = signif(logs[, "SD"], 4), mc_error = signif(logs[, "Time-series SE"], 3)
  )
}

albacore <- read.csv("../shared/data/production_albacore.csv")
data <- list(
  catch = albacore[[2]], log_index = log(albacore[[3]]), year = seq_len(nrow(albacore)),
  K_prior = c(5.042905, 3.7603664^-0.5, 10, 1000), r_prior = c(-1.38, 3.845^-0.5, 0.01, 1.2),
  process_prior = c(3.785518, 0.010223), observation_prior = c(1.708603, 0.008613854)
)
monitored <- c("K", "r", "inverse_q", "process_precision", "observation_precision", "P")
start <- list(K = 300, P = rep(0.6, nrow(albacore)))
save(posterior("benchmarks/state_space_albacore.jags", data, start, monitored, 1e5), "albacore.csv")

# A simulated stock with no catch record in its first 4 years, and no index in its last 2.
set.seed(1)
catch <- c(rep(40, 4), seq(60, 130, 10), seq(70, 20, length.out = 6))
P <- 0.9
for (t in seq_along(catch)) P[t + 1] <- (P[t] + 0.1 * P[t] * (1 - P[t]^3) - catch[t] / 1000) * rlnorm(1, 0, 0.05)
indices <- data.frame(series = rep(1:2, c(12, 8)), year = c(1:12, 9:16), cv = round(runif(20, 0.05, 0.3), 2))
indices$index <- with(indices, signif(c(2, 50)[series] * P[year] * rlnorm(20, 0, sqrt(cv^2 + 0.01)), 4))
unknown <- seq_along(catch) <= 4
save(data.frame(catch = ifelse(unknown, NA, catch)), "late_peak_simulated_catch.csv")
save(indices, "late_peak_simulated_indices.csv")
data <- c(indices, list(catch = catch * !unknown, unknown = 1 * unknown))
monitored <- c("K", "r", "psi", "C0", "sigma2", "tau2", "q", "P")
save(posterior(file.path(folder, "late_peak.jags"), data, list(K = 1200), monitored, 1e5), "late_peak.csv")
