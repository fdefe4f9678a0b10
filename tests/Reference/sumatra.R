# The Sumatra pattern of Susanto et al. (2023) for spatstat, on the flat map about the region's centre, in units of 100 km.
suppressMessages({
  library(spatstat)
  library(jsonlite)
})
data <- file.path(commandArgs(TRUE)[1], "data")
east <- function(lon) (lon - 101.5) * cospi(0.25 / 180) * 1.1119492664
north <- function(lat) (lat - 0.25) * 1.1119492664
region <- owin(east(c(94, 109)), north(c(-6.2, 6.7)))

quakes <- read.csv(file.path(data, "catalogs", "usgs-indonesia-2000-2021.csv"))
quakes <- subset(quakes, time >= "2004" & time < "2019" & mag >= 5 &
  longitude >= 94 & longitude <= 109 & latitude >= -6.2 & latitude <= 6.7)
pattern <- ppp(east(quakes$longitude), north(quakes$latitude), window = region)

distance_to <- function(name) {
  lines <- fromJSON(file.path(data, "layers", name))$features$geometry$coordinates
  ends <- do.call(rbind, lapply(lines, function(m) cbind(head(m, -1), tail(m, -1))))
  distfun(psp(east(ends[, 1]), north(ends[, 2]), east(ends[, 3]), north(ends[, 4]), owin(east(c(80, 150)), north(c(-20, 20)))))
}
fault <- distance_to("faults.geojson")
trench <- distance_to("trenches.geojson")
