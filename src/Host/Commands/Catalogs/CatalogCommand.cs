using System.CommandLine;
using Aftershock.Ingest.Association;
using Aftershock.Ingest.Formats;
using Aftershock.Ingest.Reports;
using Aftershock.Models;

namespace Aftershock.Host.Commands;

internal sealed class CatalogCommand : AftershockCommand
{
    private const int LargestShown = 10;

    private readonly Argument<string[]> _files;
    private readonly ReadingCommandOptions _reading;
    private readonly CatalogOutputCommandOptions _output;

    public CatalogCommand(Terminal terminal)
        : base("catalog", "Show what catalogue files hold and which rows cannot be used, or merge and convert them.", terminal)
    {
        _files = this.AddFilesArgument();
        _reading = new ReadingCommandOptions(this, terminal);
        _output = new CatalogOutputCommandOptions(this, terminal);
    }

    protected override Task<int> RunAsync(ParseResult parsed, CancellationToken stop)
    {
        var options = _reading.Options(parsed);
        var batches = parsed.GetRequiredValue(_files).SelectMany(path => CatalogFile.Read(path, options)).ToList();
        var events = Associator.Events(batches);
        var skipped = batches.SelectMany(batch => batch.Skipped).ToList();
        skipped.AddRange(batches.SelectMany(batch => batch.Withdrawals).Select(withdrawal =>
            new Skipped($"event {withdrawal.Id ?? $"at {withdrawal.Origin?.Time.ToIso()}"}", "deleted by its source")));
        _reading.WarnOfSkipped(skipped);
        if (_output.IsWanted(parsed))
        {
            _output.Write(parsed, events.Select(reports => reports[0]), WantsJson(parsed));
        }

        if (WantsJson(parsed))
        {
            Terminal.WriteJson(new { events = events.Select(reports => ToJson(reports[0], reports.Count)), skipped });
        }
        else if (_output.HasFile(parsed) || !_output.IsWanted(parsed))
        {
            WriteSummary([.. events.Select(reports => reports[0])], skipped.Count, events.Count(reports => reports.Count > 1));
        }

        return Task.FromResult(0);
    }

    private static object ToJson(Report report, int reports) => new
    {
        report.Origin.Time,
        report.Origin.Epicentre.Latitude,
        report.Origin.Epicentre.Longitude,
        report.Origin.DepthKm,
        report.Origin.Magnitude,
        report.MagnitudeType,
        report.EventType,
        report.Place,
        report.Id,
        report.Source,
        reports,
    };

    private void WriteSummary(IReadOnlyList<Report> events, int skipped, int duplicated)
    {
        var repeats = duplicated > 0 ? $", {duplicated:N0} reported more than once" : "";
        Terminal.Out.WriteLine($"{events.Count:N0} events, {skipped:N0} skipped{repeats}");
        if (events.Count == 0)
        {
            return;
        }

        var origins = events.Select(report => report.Origin).ToList();
        Terminal.WriteTable(
        [
            ["", "from", "to"],
            ["time", origins[0].Time.ToIso(), origins[^1].Time.ToIso()],
            Extent("latitude", origin => origin.Epicentre.Latitude),
            Extent("longitude", origin => origin.Epicentre.Longitude),
            Extent("depth, km", origin => origin.DepthKm),
            Extent("magnitude", origin => origin.Magnitude),
        ]);
        Terminal.Out.WriteLine();
        var largest = events.OrderByDescending(report => report.Origin.Magnitude).Take(LargestShown).Select(report => new[]
        {
            report.Origin.Time.ToIso(), $"{report.Origin.Magnitude:0.0#}", $"{report.Origin.Epicentre.Latitude}",
            $"{report.Origin.Epicentre.Longitude}", $"{report.Origin.DepthKm}", report.Place ?? "",
        });
        Terminal.WriteTable(largest.Prepend(["largest", "M", "latitude", "longitude", "depth", "place"]));

        string[] Extent(string name, Func<Origin, double?> value) => [name, $"{origins.Min(value)}", $"{origins.Max(value)}"];
    }
}
