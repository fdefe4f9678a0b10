using System.Text.Json;
using System.Text.Json.Serialization;
using Aftershock.Models.Catalogs;
using Aftershock.Models.Etas;
using Aftershock.Models.Geography;
using MathNet.Numerics.LinearAlgebra;

namespace Aftershock.Models.Operational;

/// <summary>What the worldwide catalogue says about a region before its own earthquakes do. The world-priors command writes it.</summary>
/// <remarks>The counts and rates are for M4.5 and above. See docs/methods/priors.md.</remarks>
internal sealed record WorldPriors
{
    public const double Threshold = 4.5;

    private static readonly Lazy<WorldPriors> Embedded = new(() =>
    {
        using var stream = typeof(WorldPriors).Assembly.GetManifestResourceStream("world-priors.json")!;
        return JsonSerializer.Deserialize<WorldPriors>(stream, JsonConventions.Options)!;
    });

    public static WorldPriors Shipped => Embedded.Value;

    public required DateTimeOffset DataEnd { get; init; }

    /// <summary>How many regions were fitted.</summary>
    public required int Regions { get; init; }

    /// <summary>The mean of each coefficient over regions, by its name.</summary>
    public required IReadOnlyDictionary<string, double> Means { get; init; }

    /// <summary>The covariance of the coefficients between regions, in the order of <see cref="RegressionTerm.All"/>.</summary>
    public required double[][] Covariance { get; init; }

    /// <summary>The median over regions of each classic parameter, by its symbol. The next five are medians too.</summary>
    public required IReadOnlyDictionary<string, double> Classic { get; init; }

    public required double QuietRatePerDayPerKm2 { get; init; }

    public required double QuietOffspring { get; init; }

    public required double BusyOffspring { get; init; }

    public required double SmallEventRatio { get; init; }

    public required double IncompleteDays { get; init; }

    public required IReadOnlyList<double> MagnitudeSlopes { get; init; }

    /// <summary>The logarithm of the productivity of earthquakes near each place, over that of like ones anywhere.</summary>
    public required WorldGrid Setting { get; init; }

    /// <summary>The cosine of twice the strike of the nearby seismicity, times its elongation from 0 to 1.</summary>
    public required WorldGrid StrikeCosine { get; init; }

    public required WorldGrid StrikeSine { get; init; }

    /// <summary>Takes the place of <see cref="Setting"/> for an earthquake that the map itself was made from.</summary>
    [JsonIgnore]
    public Func<Earthquake, double>? HeldOutSetting { get; init; }

    public double SettingOf(Earthquake quake) => HeldOutSetting?.Invoke(quake) ?? Setting.At(quake.Epicentre);

    /// <summary>Returns the strike of the trench or fault that nearby seismicity follows, and its certainty from 0 to 1.</summary>
    public (double Degrees, double Certainty) StrikeAt(GeoPoint place)
    {
        var cosine = StrikeCosine.At(place);
        var sine = StrikeSine.At(place);
        return (double.RadiansToDegrees(Math.Atan2(sine, cosine) / 2), Math.Tanh(4 * double.Hypot(cosine, sine)));
    }

    public EtasParameters ClassicParameters() => EtasParameterAccess.Build(name => Classic[name.Symbol()]);

    /// <summary>
    /// Returns the prior for a threshold. The further that is from M4.5, the less the catalogue is like the worldwide one, and the wider
    /// the prior.
    /// </summary>
    public NormalPrior For(double threshold)
    {
        var means = new Dictionary<string, double>(Means);
        var lowering = Threshold - threshold;
        MoveThreshold(means, "productivity", lowering, Math.Log(10));
        MoveThreshold(means, "slow-productivity", lowering, Math.Log(10));
        MoveThreshold(means, "shape", lowering, 0);
        return new NormalPrior(
            CreateVector.DenseOfEnumerable(RegressionTerm.All.Select(term => means[term.Name])),
            CreateMatrix.DenseOfRowArrays(Covariance) + (Math.Min(1, lowering * lowering) * NormalPrior.Broad.Covariance));
    }

    /// <summary>Changes a predictor's coefficients so that, from M6 up, it only grows by some amount for each unit of lowering.</summary>
    private static void MoveThreshold(Dictionary<string, double> means, string predictor, double lowering, double growth)
    {
        const double Span = 6 - Threshold;
        var slope = means[$"{predictor}.magnitude"];
        if (lowering <= 0)
        {
            means[$"{predictor}.base"] += (growth - slope) * lowering;
            return;
        }

        // The base stays, because events at the threshold behave alike in every catalogue.
        var newSlope = ((slope * Span) + (growth * lowering)) / (Span + lowering);
        means[$"{predictor}.magnitude"] = newSlope;
        if (means.ContainsKey($"{predictor}.rupture"))
        {
            means[$"{predictor}.rupture"] += slope - newSlope;
        }
    }
}
