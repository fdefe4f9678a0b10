using System.CommandLine;
using Aftershock.Host.Storage;
using Aftershock.Ingest.Formats;
using Aftershock.Ingest.Reports;
using Aftershock.Models;
using Aftershock.Models.Catalogs;

namespace Aftershock.Host.Commands;

internal sealed class ImportCommand : AftershockCommand
{
    private readonly Argument<string[]> _files;
    private readonly SettingCommandOptions _settings;
    private readonly ReadingCommandOptions _reading;
    private readonly Option<string> _coversFrom;
    private readonly Option<string> _coversTo;
    private readonly Option<bool> _incomplete;

    public ImportCommand(Terminal terminal)
        : base("import", "Load catalogue files into a data folder. Importing a file again changes nothing.", terminal)
    {
        _files = this.Files();
        _settings = new SettingCommandOptions(this).WithConfig().WithData().WithDatabase();
        _reading = new ReadingCommandOptions(this, terminal);
        _coversFrom = this.Flag("--covers-from", "TIME", "From when the files are complete. Default: each one's first event.");
        _coversTo = this.Flag("--covers-to", "TIME", "Up to when they are complete. Default: each one's last event.");
        _incomplete = this.Switch("--incomplete", "The files hold only some of their period's earthquakes, so they cover nothing.");
    }

    protected override Task<int> RunAsync(ParseResult parsed, CancellationToken stop)
    {
        var settings = _settings.Load(parsed);
        var options = _reading.Options(parsed);
        var from = _reading.Time(parsed, _coversFrom);
        var to = _reading.Time(parsed, _coversTo);
        if (from >= to || from > options.Now || to > options.Now)
        {
            throw new InvalidInputException("--covers-from must be before --covers-to, and neither may be in the future");
        }

        using var database = Database.Open(settings.DataFolder, settings.Database, forImport: true);
        var catalog = new CatalogRepository(database);
        var added = 0;
        var revised = 0;
        var unchanged = 0;
        var skipped = 0;
        var firstSkipped = new List<Skipped>();
        var errors = new List<string>();
        foreach (var path in parsed.GetRequiredValue(_files))
        {
            try
            {
                Import(path);
            }
            catch (InvalidInputException error)
            {
                // One bad file does not keep the others out.
                Terminal.Error.WriteLine($"error: {error.Message}");
                errors.Add(error.Message);
            }
        }

        _reading.WarnOf(firstSkipped, skipped);
        if (WantsJson(parsed))
        {
            Terminal.WriteJson(new { added, revised, unchanged, skipped, errors });
        }
        else
        {
            Terminal.Out.WriteLine(
                $"{added:N0} added, {revised:N0} revised, {unchanged:N0} unchanged, {skipped:N0} skipped, in {settings.StoreName}");
        }

        return Task.FromResult(errors.Count > 0 ? 2 : 0);

        // A file is stored whole or not at all.
        void Import(string path)
        {
            var coverage = default(Coverage);
            var events = 0;
            var isUsgs = true;
            var counts = (added, revised, unchanged);
            catalog.Store(
                CatalogFile.Read(path, options).Select(Note).Ahead(stop),
                edit => counts = (counts.added + edit.Added, counts.revised + edit.Revised, counts.unchanged + edit.Unchanged));
            (added, revised, unchanged) = counts;
            if (coverage is not null && !parsed.GetValue(_incomplete) && (events >= Coverage.LeastEventsInFile || (from ?? to) is not null))
            {
                var period = new TimeWindow(from ?? coverage.Period.From, to ?? coverage.Period.To);
                string[] sources = isUsgs ? [Coverage.FileSource, Coverage.UsgsFileSource] : [Coverage.FileSource];
                catalog.Store(sources.Select(x => new ReportBatch { Coverage = coverage with { Source = x, Period = period } }), _ => { });
                Terminal.Error.WriteLine($"{path} counts as complete from {period.From.ToIso()} to {period.To.ToIso()}");
            }

            ReportBatch Note(ReportBatch batch)
            {
                firstSkipped.AddRange(batch.Skipped.Take(ReadingCommandOptions.MostSkippedShown - firstSkipped.Count));
                skipped += batch.Skipped.Count;
                coverage = Coverage.OfFile(batch.Reports, coverage);
                events = events + batch.Reports.Count;
                isUsgs &= batch.Reports.All(report => report.Source == Report.UsgsSource);
                return batch;
            }
        }
    }
}
