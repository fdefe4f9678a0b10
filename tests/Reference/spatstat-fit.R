# The fit that the cluster benchmark is timed against. From this folder: Rscript spatstat-fit.R ../../../shared
source("sumatra.R")
fit <- kppm(pattern ~ fault + trench, "Cauchy", method = "clik2", rmax = 2, weightfun = function(d) as.integer(d <= 2), nd = 256)
print(rbind(estimate = coef(fit), error = sqrt(diag(vcov(fit)))))
print(fit$clustpar)
