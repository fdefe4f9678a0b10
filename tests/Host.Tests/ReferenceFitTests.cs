namespace Aftershock.Host.Tests;

/// <summary>The expected values are those of the R package ETAS 0.7.2, converted to km.</summary>
public class ReferenceFitTests
{
    private static readonly string[] Names = ["mu", "A", "c", "alpha", "p", "D2", "q", "gamma"];

    [Theory]
    [InlineData(true, "98,-3.3,101.53,0.54", "2024-02-01", "4", 1659, -18479.70, 534.75,
        new[] { 1.0393, 0.31895, 0.021531, 1.15867, 1.16779, 88.186, 1.76501, 0.30524 })]
    [InlineData(false, "105,-11,114,-6", "2017-01-01", "5", 256, -3424.28, 131.66,
        new[] { 1.0843, 0.29776, 0.013056, 1.22786, 1.23817, 66.157, 1.84980, 0.83501 })]
    [InlineData(false, "94,-7,107,7", "2019-01-01", "4.5", 5164, -61170.58, 1573.55,
        new[] { 1.0115, 0.68597, 0.020304, 1.26133, 1.05936, 103.04, 2.30501, 1.06935 })]
    public async Task The_fit_matches_r(
        bool westSumatra, string region, string to, string magnitude, int events,
        double logLikelihood, double background, double[] parameters)
    {
        var catalog = westSumatra ? Needs.WestSumatraCatalog : Needs.IndonesiaCatalog;
        var fit = await Cli.JsonAsync(
            "fit", "etas", "--catalog", catalog, "--region", region, "--from", "2000-01-01", "--to", to, "--min-magnitude", magnitude);

        Assert.Equal((events, true), ((int)fit["events"], (bool)fit["converged"]));
        Assert.All(Names.Zip(parameters), x => Expect.Close(x.Second, (double)fit["parameters"][x.First], 0.01, x.First));
        Assert.All(Names, name => Assert.True((double)fit["standardErrors"][name] > 0));
        Assert.Equal(logLikelihood, (double)fit["logLikelihood"], 0.002 * events);
        Assert.Equal(16 - (2 * (double)fit["logLikelihood"]), (double)fit["aic"], 1e-6);
        Expect.Close(background, (double)fit["backgroundEvents"], 0.01);
    }

    [Fact]
    public async Task A_fit_converges_where_a_few_events_almost_balance_between_background_and_triggered()
    {
        var fit = await Cli.JsonAsync(
            "fit", "etas", "--catalog", Needs.IndonesiaCatalog, "--region", "sumatra", "--to", "2018-07-20T00:00Z");

        Assert.InRange(fit["iterations"].AsArray().Count, 1, 12);
    }
}
