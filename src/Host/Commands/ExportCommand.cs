using System.CommandLine;
using Aftershock.Host.Storage;
using Aftershock.Ingest.Reports;
using Aftershock.Models;
using Aftershock.Models.Catalogs;

namespace Aftershock.Host.Commands;

internal sealed class ExportCommand : AftershockCommand
{
    private const int EventsPerPage = 20_000;

    private readonly SettingCommandOptions _settings;
    private readonly ReadingCommandOptions _reading;
    private readonly Option<string> _from;
    private readonly Option<string> _to;
    private readonly Option<string> _minMagnitude;
    private readonly CatalogOutputCommandOptions _output;

    public ExportCommand(Terminal terminal)
        : base("export", "Write the catalogue of a data folder as CSV, GeoJSON or QuakeML.", terminal)
    {
        _settings = new SettingCommandOptions(this).WithConfig().WithData().WithDatabase();
        _from = this.Flag("--from", "TIME", "The start. Default: the first event.");
        _to = this.Flag("--to", "TIME", "The end, exclusive. Default: after the last event.");
        _minMagnitude = this.Flag("--min-magnitude", "M", "The least magnitude. Default: every event.");
        _output = new CatalogOutputCommandOptions(this, terminal);
        _reading = new ReadingCommandOptions(this, terminal);
    }

    protected override Task<int> RunAsync(ParseResult parsed, CancellationToken stop)
    {
        var settings = _settings.Load(parsed);
        var folder = settings.DataFolder;
        if (settings.Database is null && !File.Exists(Path.Combine(folder, Database.FileName)))
        {
            throw new InvalidInputException($"{folder} is not a data folder: it has no {Database.FileName}");
        }

        var period = new TimeWindow(
            _reading.Time(parsed, _from) ?? DateTimeOffset.MinValue, _reading.Time(parsed, _to) ?? DateTimeOffset.MaxValue);
        var query = new EventQuery(period, parsed.Number(_minMagnitude, -5, 10), OldestFirst: true, null, EventsPerPage);
        using var database = Database.Open(folder, settings.Database);
        var catalog = new CatalogRepository(database);
        var events = 0;
        _output.Write(parsed, Pages(), WantsJson(parsed));
        if (WantsJson(parsed))
        {
            Terminal.WriteJson(new { events });
        }
        else if (_output.HasFile(parsed))
        {
            Terminal.Out.WriteLine($"{events:N0} events written");
        }

        return Task.FromResult(0);

        IEnumerable<Report> Pages()
        {
            while (catalog.Page(query).Events is [.., var last] page)
            {
                stop.ThrowIfCancellationRequested();
                events += page.Count;
                query = query with { After = (last.Preferred.Origin.Time.ToUnixTimeMilliseconds(), last.Id) };
                foreach (var item in page)
                {
                    yield return item.Preferred;
                }
            }
        }
    }
}
