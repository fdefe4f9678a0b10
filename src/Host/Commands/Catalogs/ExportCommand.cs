using System.CommandLine;
using Aftershock.Host.Catalog;
using Aftershock.Host.Storage;
using Aftershock.Models;
using Aftershock.Models.Catalogs;

namespace Aftershock.Host.Commands;

internal sealed class ExportCommand : AftershockCommand
{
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
        _from = this.AddOption("--from", "TIME", "The start. Default: the first event.");
        _to = this.AddOption("--to", "TIME", "The end, exclusive. Default: after the last event.");
        _minMagnitude = this.AddOption("--min-magnitude", "M", "The least magnitude. Default: every event.");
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
        var minMagnitude = parsed.GetNumber(_minMagnitude, -5, 10);
        using var database = Database.Open(folder, settings.Database);
        var reader = new StoredEventReader(new CatalogRepository(database));
        _output.Write(parsed, reader.Read(period, minMagnitude, stop), WantsJson(parsed));

        // Without a file, the events themselves have taken standard output.
        if (_output.HasFile(parsed))
        {
            WriteResult(parsed, new { events = reader.EventsRead }, $"{reader.EventsRead:N0} events written");
        }

        return Task.FromResult(0);
    }
}
