using Aftershock.Host.Common;
using Aftershock.Host.Layers;
using Aftershock.Models;
using Aftershock.Models.Catalogs;
using Aftershock.Models.Clusters;
using Aftershock.Models.Etas.Fitting;
using Aftershock.Models.Geography;

namespace Aftershock.Host.Reports;

/// <summary>A cluster fit with its checks. The simulations are slow, so they run only when they are asked for or plotted.</summary>
internal sealed class ClusterAnalysis(
    ClusterFit fit, EtasData data, LayerSet layers, IReadOnlyList<Earthquake>? testEvents, int? simulations) : IAnalysis
{
    private const int DefaultSimulations = 199;

    private readonly CellMap _map = fit.Map();
    private readonly (QuadratTest Uniform, QuadratTest Trend) _quadrats = ClusterAssessment.QuadratTests(fit);
    private readonly Clustering[] _kernels = [.. Enum.GetValues<ClusterKernel>().Select(fit.With)];
    private readonly double? _testGain = testEvents is null ? null : fit.GainOverUniform(testEvents.Select(quake => quake.Epicentre));
    private readonly Lazy<ClusterAssessment> _assessment = new(() => ClusterAssessment.Of(fit, simulations ?? DefaultSimulations));

    private IReadOnlyList<HotspotDocument> Hotspots => field ??= HotspotDocument.FromMap(_map, data.ObservedDays);

    public object ToJson() => new
    {
        events = fit.Events,
        trend = fit.Options.Trend,
        kernel = fit.Clustering.Kernel,
        kappa = fit.Clustering.KappaPerKm2,
        fit.Clustering.OmegaKm,
        fit.Mainshocks,
        fit.Aic,
        fit.Converged,
        warnings = Warnings(),
        coefficients = fit.Coefficients.Count > 0 ? fit.Coefficients.ToDictionary(x => x.Key, x => x.Value.Value) : null,
        standardErrors = fit.Coefficients.Count > 0 ? fit.Coefficients.ToDictionary(x => x.Key, x => x.Value.StandardError) : null,
        fit.Terms,
        fit.EffectiveDegrees,
        fit.Gcv,
        compositeLogLikelihood = fit.Clustering.LogLikelihood,
        fit.TrendLogLikelihood,
        fit.TrendAic,
        fit.KnotTrials,
        fit.AreaKm2,
        fit.MaxDistanceKm,
        kernels = _kernels.Select(x => new { x.Kernel, kappa = x.KappaPerKm2, x.OmegaKm, aic = fit.AicOf(x) }),
        quadratTests = new { _quadrats.Uniform, _quadrats.Trend },
        assessment = simulations is null ? null : _assessment.Value,
        test = testEvents is null ? null : new { events = testEvents.Count, gainOverUniform = _testGain },
        hotspots = Hotspots,
        layers.Credits,
    };

    public AnalysisReport ToReport() => new(
        $"{fit.Clustering.Kernel} cluster process, {fit.Options.Trend.Label()} trend{(fit.Converged ? "" : ": NOT CONVERGED")}",
        [.. Warnings()],
        Summary(),
        ClusterDetails.Create(fit, data, layers, _map, Hotspots, _assessment));

    private static string[] QuadratRow(string name, QuadratTest test) =>
        [name, $"χ² = {test.ChiSquared:N0} with df = {test.DegreesOfFreedom:0.#}, {ReportText.FormatPValue(test.PValue)}"];

    private IEnumerable<string> Warnings()
    {
        if (!fit.Converged)
        {
            yield return "the trend did not converge, so the values are not estimates. Try fewer knots or more smoothing";
        }

        if (layers.Covariates.Count == 0)
        {
            yield return "there are no layers, so the trend is a constant. Run 'aftershock layers fetch', or give --faults and --trenches";
        }

        foreach (var name in fit.Clustering.AtBound)
        {
            yield return $"{name} is at the end of its range, so neither kappa nor omega is an estimate: "
                + "the events show no clustering on this scale";
        }

        if (fit.Events < 100)
        {
            yield return $"{fit.Events} events are too few for the estimates to be trusted";
        }

        if (fit.Region.MapScaleError > 0.05)
        {
            yield return $"the region is so large that distances on its map are off by up to {fit.Region.MapScaleError:0%}";
        }
    }

    private IEnumerable<ReportSection> Summary()
    {
        yield return new Paragraph(ReportText.DescribeSelection(fit.Events, data.Range, data.Region, data.Periods[0]));
        yield return new Heading("Trend of ln(events per km²)");
        yield return fit.Coefficients.Count > 0 ? CoefficientTable() : TermTable();
        if (fit.KnotTrials.Count > 0)
        {
            yield return new Heading("Knots, chosen by the trend's AIC");
            yield return Table.Create(
                ["knots", "effective degrees", "trend's AIC", "composite AIC"],
                fit.KnotTrials.Select(x => new[] { $"{x.Knots}", $"{x.EffectiveDegrees:F2}", $"{x.TrendAic:N1}", $"{x.Aic:N0}" }));
        }

        yield return new Heading($"Clusters, from pairs within {fit.MaxDistanceKm:0.##} km");
        yield return Table.Create(["kernel", "kappa, per km²", "omega, km", "mainshocks", "composite AIC"], _kernels.Select(x => new[]
        {
            $"{x.Kernel.Label()}{(x == fit.Clustering ? " (fitted)" : "")}",
            $"{x.KappaPerKm2:0.000e0}", $"{x.OmegaKm:G4}", $"{x.KappaPerKm2 * fit.AreaKm2:N1}", $"{fit.AicOf(x):N0}",
        }));
        yield return new Heading("Checks");
        yield return Table.Create(["", "value"], Checks());
        yield return new Heading("Long-term hotspots");
        yield return Hotspots.Count == 0 ? new Paragraph("None: the trend nowhere reaches twice its mean.") : HotspotTable();
        foreach (var credit in layers.Credits)
        {
            yield return new Paragraph($"{credit}.");
        }
    }

    private Table HotspotTable() => Table.Create(
        ["", "place", "latitude", "longitude", "events a year per 10,000 km²", "times the mean"],
        Hotspots.Select((x, i) => new[]
        {
            $"{i + 1}", x.Place, $"{x.Latitude:F2}", $"{x.Longitude:F2}",
            $"{(x.RatePerDayPerKm2 * 365.25 * 1e4).ToSignificant(2)}", $"{x.TimesMean:F1}",
        }));

    private Table CoefficientTable() => Table.Create(["", "estimate", "standard error", "z"], fit.Coefficients.Select(x => new[]
    {
        x.Key == "intercept" ? x.Key : $"{x.Key}, per km",
        $"{x.Value.Value:G4}", $"{x.Value.StandardError:G3}", $"{x.Value.Value / x.Value.StandardError:F1}",
    }));

    private Table TermTable() => Table.Create(["term", "effective degrees", "smoothing", "knots, km"], fit.Terms.Select(x => new[]
    {
        x.Name, $"{x.EffectiveDegrees:F2}", string.Join(", ", x.Smoothing.Select(y => $"{y:G3}")),
        string.Join(", ", x.KnotsKm.Select(y => $"{y:F0}")),
    }));

    private IEnumerable<string[]> Checks()
    {
        yield return ["trend's log L, AIC", $"{fit.TrendLogLikelihood:F1}, {fit.TrendAic:F1}"];
        yield return QuadratRow("quadrats, against an even spread", _quadrats.Uniform);
        yield return QuadratRow("quadrats, against the trend without clusters", _quadrats.Trend);
        if (simulations is not null)
        {
            var (envelope, pValue) = _assessment.Value;
            yield return ["quadrats, against the whole model", $"p = {pValue:F3}"];
            yield return
            [
                "K-function within its envelope",
                $"at {envelope.Count(x => x.Observed >= x.Low && x.Observed <= x.High)} of {envelope.Count} distances",
            ];
        }

        if (testEvents is not null)
        {
            yield return [$"gain on {testEvents.Count:N0} later events", $"{_testGain:F3} nats each over an even spread"];
        }
    }
}
