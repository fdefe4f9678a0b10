namespace Aftershock.Models.Operational;

/// <summary>
/// Estimates how the coefficients vary between regions, by empirical Bayes. Each region's likelihood is taken to be normal, and the EM
/// algorithm then finds the mean and covariance that make all of them likeliest.
/// </summary>
internal static class HierarchicalPrior
{
    private const int Iterations = 200;

    // The covariance leans, with the weight of this many regions, to independent coefficients with this share of the broad deviations.
    private const double ShrinkageRegions = 10;
    private const double ShrinkageShare = 0.25;

    /// <param name="posteriors">Each region's mode and covariance.</param>
    /// <param name="used">The prior under which those were fitted.</param>
    public static NormalPrior Estimate(IReadOnlyList<NormalPrior> posteriors, NormalPrior used)
    {
        var usedPrecision = used.Covariance.Inverse();
        var likelihoods = posteriors.Select(posterior => (posterior.Mean, Precision: posterior.Covariance.Inverse()))
            .Select(x => (Information: x.Precision - usedPrecision, Score: (x.Precision * x.Mean) - (usedPrecision * used.Mean)))
            .ToList();
        var target = NormalPrior.Broad.Covariance * (ShrinkageShare * ShrinkageShare);
        var prior = used;
        for (var iteration = 0; iteration < Iterations; iteration++)
        {
            var precision = prior.Covariance.Inverse();
            var regions = likelihoods.ConvertAll(x =>
            {
                var covariance = (x.Information + precision).Inverse();
                return new NormalPrior(covariance * (x.Score + (precision * prior.Mean)), covariance);
            });
            var mean = regions.Select(x => x.Mean).Aggregate((a, b) => a + b) / regions.Count;
            var scatter = regions.Select(x => x.Covariance + (x.Mean - mean).OuterProduct(x.Mean - mean)).Aggregate((a, b) => a + b);
            prior = new NormalPrior(mean, (scatter + (ShrinkageRegions * target)) / (regions.Count + ShrinkageRegions));
        }

        return prior;
    }
}
