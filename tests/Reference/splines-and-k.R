# Prints the numbers that ClusterReferenceTests keeps. From this folder: Rscript splines-and-k.R ../../../shared
source("sumatra.R")
suppressMessages(library(mgcv))

# The quadrature of Window and Quadrature: the events, then 256 x 256 pixel centres, sharing each pixel's area.
centres <- gridcentres(region, 256, 256)
x <- c(pattern$x, centres$x)
y <- c(pattern$y, centres$y)
pixel <- function(v, range) pmin(255, floor(256 * (v - range[1]) / diff(range)))
key <- pixel(x, region$xrange) + 256 * pixel(y, region$yrange)
w <- area(region) / 256^2 / ave(key, key, FUN = length)
points <- data.frame(z = (seq_along(x) <= pattern$n) / w, w = w, fault = fault(x, y), trench = trench(x, y))

# Banda Aceh, Simeulue, Nias, Mentawai, Padang, Bengkulu and Medan.
px <- east(c(95.32, 96.08, 97.55, 99.60, 100.36, 102.27, 98.67))
py <- north(c(5.55, 2.60, 1.10, -2.20, -0.95, -3.80, 3.59))
places <- data.frame(fault = fault(px, py), trench = trench(px, py))

report <- function(name, formula, ...) {
  fit <- gam(formula, quasipoisson, points, weights = w, method = "GCV.Cp", control = list(scalePenalty = FALSE), ...)
  cat(name, "edf", sum(fit$edf), "gcv", fit$gcv.ubre, "sp", fit$sp, "\n ", signif(predict(fit, places, type = "response"), 5), "\n")
}
additive <- z ~ s(fault, bs = "cr", k = 7) + s(trench, bs = "cr", k = 7)
report("given", additive, sp = c(5, 20))
report("gcv", additive)

# mgcv divides each of a tensor product's penalties by its largest eigenvalue.
largest <- function(term) max(eigen(smoothCon(term, points, absorb.cons = TRUE, scale.penalty = FALSE)[[1]]$S[[1]])$values)
scales <- c(largest(s(fault, bs = "cr", k = 4)), largest(s(trench, bs = "cr", k = 4)))
report("tensor", z ~ s(fault, bs = "cr", k = 5) + s(trench, bs = "cr", k = 5) + ti(fault, trench, k = 4, np = FALSE),
  sp = c(1, 2, 3 * scales))

# At its default 128 x 128 pixels, spatstat's integral over pairs has not converged.
for (pixels in c(128, 256, 1024)) {
  for (kernel in c("Cauchy", "Thomas", "MatClust")) {
    fit <- kppm(pattern ~ fault + trench, kernel, method = "clik2", rmax = 2, weightfun = function(d) as.integer(d <= 2), nd = 256, dimyx = pixels)
    cat(kernel, pixels, "pixels: kappa, scale", fit$clustpar, "\n")
  }
}

linear <- glm(z ~ fault + trench, quasipoisson, points, weights = w)
r <- diff(region$yrange) / 4 * (0:72) / 72
k <- Kinhom(pattern, fitted(linear)[seq_len(pattern$n)], r = r, correction = "translate", renormalise = FALSE)
cat("K at steps 1, 5, 10, 20, 40, 71:", signif(k$trans[1 + c(1, 5, 10, 20, 40, 71)], 5), "\n")
