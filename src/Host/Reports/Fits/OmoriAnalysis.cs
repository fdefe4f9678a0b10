using Aftershock.Ingest.Association;
using Aftershock.Models;
using Aftershock.Models.Catalogs;
using Aftershock.Models.Etas.Fitting;

namespace Aftershock.Host.Reports;

/// <summary>A fit of the Omori-Utsu law, K/(t + c)^p, to the events that follow one mainshock.</summary>
internal sealed class OmoriAnalysis : IAnalysis
{
    private const int MinTrustedEvents = 50;
    private const int MaxTrustedDays = 400;
    private const int PlotBins = 16;

    private readonly Earthquake _mainshock;
    private readonly double _fromDays;
    private readonly double _toDays;
    private readonly List<double> _delaysDays;
    private readonly OmoriUtsu _fit;
    private readonly string _description;
    private readonly List<string> _warnings;

    /// <summary>Fits the law from <paramref name="skip"/> after the mainshock to the end of the selection.</summary>
    /// <exception cref="InvalidInputException">There is no such mainshock, or it has too few aftershocks.</exception>
    public OmoriAnalysis(CatalogSelection selection, DateTimeOffset? mainshockTime, TimeSpan skip)
    {
        var region = selection.Region();
        var period = selection.Period();
        var events = selection.DataIn(region, period).Targets;
        _mainshock = FindMainshock(events, mainshockTime);
        _fromDays = skip.TotalDays;
        _toDays = (period.To - _mainshock.Time).TotalDays;
        _delaysDays = [.. events.Select(quake => (quake.Time - _mainshock.Time).TotalDays).Where(days => days > 0 && days >= _fromDays)];
        _fit = OmoriUtsu.Fit(_delaysDays, _fromDays, _toDays);

        var sequence = new TimeWindow(_mainshock.Time + skip, period.To);
        _description = ReportText.DescribeSelection(_fit.Events, selection.Range, region, sequence);
        _warnings = [.. FitWarnings(), .. new MagnitudeSummary(selection, region, sequence).Warnings()];
    }

    private Dictionary<string, Estimate> Estimates => new() { ["K"] = _fit.K, ["c"] = _fit.CDays, ["p"] = _fit.P };

    public AnalysisReport ToReport() => new("Omori-Utsu fit", _warnings, Summary(), Details());

    public object ToJson() => new
    {
        events = _fit.Events,
        mainshock = new { _mainshock.Time, _mainshock.Epicentre.Latitude, _mainshock.Epicentre.Longitude, _mainshock.Magnitude },
        parameters = Estimates.ToDictionary(x => x.Key, x => x.Value.Value),
        standardErrors = Estimates.ToDictionary(x => x.Key, x => x.Value.StandardError),
        _fit.LogLikelihood,
        _fit.Aic,
        _fit.AtBound,
        warnings = _warnings,
    };

    /// <summary>The largest event within a minute of a time, or the largest of all if no time is given.</summary>
    private static Earthquake FindMainshock(IEnumerable<Earthquake> events, DateTimeOffset? near)
    {
        if (near is not { } time)
        {
            return events.MaxBy(quake => quake.Magnitude) ?? throw new InvalidInputException("the selection has no events");
        }

        return events.Where(quake => (quake.Time - time).Duration() <= TimeSpan.FromMinutes(1)).MaxBy(quake => quake.Magnitude)
            ?? throw new InvalidInputException($"the selection has no event within a minute of {time.ToIso()}");
    }

    private IEnumerable<string> FitWarnings()
    {
        foreach (var name in _fit.AtBound)
        {
            yield return $"{name} is at its bound, so it is no estimate and there are no standard errors";
        }

        if (_fit.Events < MinTrustedEvents)
        {
            yield return $"{_fit.Events} aftershocks are too few for three parameters to be trusted";
        }

        if (_toDays > MaxTrustedDays)
        {
            yield return $"the sequence runs for {_toDays:N0} days and the law has no background, which lowers p; end it sooner with --to";
        }
    }

    private ReportSection[] Summary() =>
    [
        new Paragraph($"Mainshock: M{_mainshock.Magnitude:0.0#} at {_mainshock.Time.ToIso()}."),
        new Paragraph(_description),
        new Heading("Aftershocks a day: K/(t + c)^p"),
        Table.Create(
            ["", "value", "standard error"],
            Estimates.Select(x => new[] { x.Key, $"{x.Value.Value:G5}", x.Value.StandardError is { } error ? $"{error:G3}" : "none" })),
        new Paragraph($"log L {_fit.LogLikelihood:F2}, AIC {_fit.Aic:F2}"),
    ];

    private IEnumerable<ReportSection> Details()
    {
        // The bins are of equal width in the logarithm of time.
        var start = Math.Max(_fromDays, _delaysDays[0] / 2);
        var edges = Enumerable.Range(0, PlotBins + 1).Select(i => start * Math.Pow(_toDays / start, (double)i / PlotBins)).ToList();
        var bins = edges
            .Zip(edges.Skip(1), (a, b) => (From: a, To: b, Middle: Math.Log10(a * b) / 2, Count: _delaysDays.Count(t => t >= a && t < b)))
            .ToList();
        const string Caption = "The rate of aftershocks, with the fitted law.";
        yield return Charts.Draw("omori", Caption, "Days after the mainshock", "Aftershocks a day", plot =>
        {
            plot.Dots(bins.Where(x => x.Count > 0).Select(x => (x.Middle, Math.Log10(x.Count / (x.To - x.From)))), Charts.Blue, 7);
            plot.Line(bins.Select(x => (x.Middle, Math.Log10(_fit.Expected(x.From, x.To) / (x.To - x.From)))), Charts.Orange);
            plot.Axes.Bottom.ShowPowersOfTen();
            plot.Axes.Left.ShowPowersOfTen();
        });
    }
}
