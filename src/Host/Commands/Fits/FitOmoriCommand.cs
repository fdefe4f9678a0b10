using System.CommandLine;
using Aftershock.Host.Reports;
using Aftershock.Models;
using Aftershock.Models.Catalogs;
using Aftershock.Models.Etas.Fitting;

namespace Aftershock.Host.Commands;

internal sealed class FitOmoriCommand : AftershockCommand
{
    private const int LeastTrusted = 50;

    private readonly SelectionCommandOptions _selection;
    private readonly OutputCommandOptions _output;
    private readonly Option<string> _mainshock;
    private readonly Option<string> _skip;

    public FitOmoriCommand(Terminal terminal)
        : base("omori", "Fit the Omori-Utsu law to the aftershocks of one earthquake.", terminal)
    {
        _selection = new SelectionCommandOptions(this, terminal);
        _mainshock = this.Flag("--mainshock", "TIME", "The largest event within a minute of this. Default: the selection's largest.");
        _skip = this.Flag("--skip", "DURATION", "Leave out the first aftershocks, which are often missed, as in 2h.");
        _output = new OutputCommandOptions(this, terminal);
    }

    protected override Task<int> RunAsync(ParseResult parsed, CancellationToken stop)
    {
        var near = _selection.Reading.Time(parsed, _mainshock);
        var skip = parsed.Duration(_skip) ?? TimeSpan.Zero;
        _output.Prepare(parsed);
        var selection = _selection.Read(parsed, stop);
        var region = selection.Region();
        var period = selection.Period();
        var events = selection.DataIn(region, period).Targets;
        var mainshock = events.Where(quake => !((quake.Time - near)?.Duration() > TimeSpan.FromMinutes(1))).MaxBy(quake => quake.Magnitude)
            ?? throw new InvalidInputException(
                near is null ? "the selection has no events" : $"the selection has no event within a minute of {near?.ToIso()}");
        var from = skip.TotalDays;
        var to = (period.To - mainshock.Time).TotalDays;
        var delays = events.Select(quake => (quake.Time - mainshock.Time).TotalDays).Where(delay => delay > 0 && delay >= from).ToList();
        var fit = OmoriUtsu.Fit(delays, from, to);

        var sequence = new TimeWindow(mainshock.Time + skip, period.To);
        var warnings = Warnings(fit, to).Concat(new MagnitudeSummary(selection, region, sequence).Warnings).ToList();
        Dictionary<string, Estimate> estimates = new() { ["K"] = fit.K, ["c"] = fit.CDays, ["p"] = fit.P };
        ReportSection[] summary =
        [
            new Paragraph($"Mainshock: M{mainshock.Magnitude:0.0#} at {mainshock.Time.ToIso()}."),
            new Paragraph(ReportText.DescribeSelection(fit.Events, selection.Range, region, sequence)),
            new Heading("Aftershocks a day: K/(t + c)^p"),
            Table.Of(
                ["", "value", "standard error"],
                estimates.Select(x => new[] { x.Key, $"{x.Value.Value:G5}", x.Value.StandardError is { } e ? $"{e:G3}" : "none" })),
            new Paragraph($"log L {fit.LogLikelihood:F2}, AIC {fit.Aic:F2}"),
        ];
        var json = new
        {
            events = fit.Events,
            mainshock = new { mainshock.Time, mainshock.Epicentre.Latitude, mainshock.Epicentre.Longitude, mainshock.Magnitude },
            parameters = estimates.ToDictionary(x => x.Key, x => x.Value.Value),
            standardErrors = estimates.ToDictionary(x => x.Key, x => x.Value.StandardError),
            fit.LogLikelihood,
            fit.Aic,
            fit.AtBound,
            warnings,
        };
        _output.Publish(
            parsed, new AnalysisReport("Omori-Utsu fit", warnings, summary, Plots(fit, delays, from, to)), WantsJson(parsed) ? json : null, stop);
        return Task.FromResult(0);
    }

    private static IEnumerable<string> Warnings(OmoriUtsu fit, double days) =>
        fit.AtBound.Select(name => $"{name} is at its bound, so it is no estimate and there are no standard errors")
            .Concat(fit.Events < LeastTrusted ? [$"{fit.Events} aftershocks are too few for three parameters to be trusted"] : [])
            .Concat(days > 400
                ? [$"the sequence runs for {days:N0} days and the law has no background, which lowers p; end it sooner with --to"]
                : []);

    private static IEnumerable<ReportSection> Plots(OmoriUtsu fit, List<double> delays, double from, double to)
    {
        const int Bins = 16;
        var start = Math.Max(from, delays[0] / 2);
        var edges = Enumerable.Range(0, Bins + 1).Select(i => start * Math.Pow(to / start, (double)i / Bins)).ToList();
        const string Caption = "The rate of aftershocks, with the fitted law.";
        yield return Charts.Draw("omori", Caption, "Days after the mainshock", "Aftershocks a day", plot =>
        {
            var bins = edges
                .Zip(edges.Skip(1), (a, b) => (From: a, To: b, Middle: Math.Log10(a * b) / 2, Count: delays.Count(t => t >= a && t < b)))
                .ToList();
            plot.Dots(bins.Where(x => x.Count > 0).Select(x => (x.Middle, Math.Log10(x.Count / (x.To - x.From)))), Charts.Blue, 7);
            plot.Line(bins.Select(x => (x.Middle, Math.Log10(fit.Expected(x.From, x.To) / (x.To - x.From)))), Charts.Orange);
            plot.Axes.Bottom.ShowPowersOfTen();
            plot.Axes.Left.ShowPowersOfTen();
        });
    }
}
