using Aftershock.Models.Geography;
using Aftershock.Models.Numerics;

namespace Aftershock.Models.Etas.Fitting;

/// <summary>The temporal ETAS model, λ(t) = μ + Σ A e^(α m) g(t − tᵢ), with μ per day.</summary>
/// <remarks>
/// Ogata (1988), doi:10.1080/01621459.1988.10478560. It is fitted as the space-time model of events that all lie at one point, under a
/// spatial kernel whose density there is 1.
/// </remarks>
public static class TemporalEtas
{
    public static IReadOnlyList<EtasParameter> Parameters { get; } =
        [EtasParameter.Mu, EtasParameter.A, EtasParameter.C, EtasParameter.Alpha, EtasParameter.P];

    /// <summary>Fits the model. Only <see cref="Parameters"/> mean anything in the result.</summary>
    /// <exception cref="InvalidInputException">There are too few events for the parameters, or a fixed value is impossible.</exception>
    public static EtasFit Fit(EtasData data, EtasFitOptions options, CancellationToken cancellation = default)
    {
        const double EverywhereKm = 1e7;
        if (options.Fixed.Keys.Except(Parameters).ToList() is [var spatial, ..])
        {
            throw new InvalidInputException($"the temporal model has no parameter {spatial.Symbol()}");
        }

        var fixedValues = new Dictionary<EtasParameter, double>(options.Fixed)
        {
            [EtasParameter.D2] = 1 / Math.PI,
            [EtasParameter.Q] = 2,
            [EtasParameter.Gamma] = 0,
        };
        EtasFitter.Validate(data, fixedValues);
        var original = FitSample.From(data);
        var sample = new FitSample(
            Array.ConvertAll(original.Sources, AtOnePoint),
            Array.ConvertAll(original.Targets, AtOnePoint),
            original.Periods,
            PlanePolygon.Rectangle(-EverywhereKm, -EverywhereKm, EverywhereKm, EverywhereKm));
        var guess = new EtasParameters(1, 0.3, 0.01, 1.2, 1.15, 1, 2, 0);
        var workers = new DeterministicParallel(options.Threads, cancellation);
        var background = new UniformBackground(1, data.ObservedDays);
        return EtasFitter.Fit(data, sample, background, guess, options with { Fixed = fixedValues }, workers);

        static PlaneEvent AtOnePoint(PlaneEvent quake) => quake with { X = 0, Y = 0 };
    }
}
