using System.CommandLine;
using Aftershock.Host.Catalog;
using Aftershock.Host.Storage;
using Aftershock.Models;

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
        _files = this.AddFilesArgument();
        _settings = new SettingCommandOptions(this).WithConfig().WithData().WithDatabase();
        _reading = new ReadingCommandOptions(this, terminal);
        _coversFrom = this.AddOption("--covers-from", "TIME", "From when the files are complete. Default: each one's first event.");
        _coversTo = this.AddOption("--covers-to", "TIME", "Up to when they are complete. Default: each one's last event.");
        _incomplete = this.AddSwitch("--incomplete", "The files hold only some of their period's earthquakes, so they cover nothing.");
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
        var importer = new CatalogImporter(new CatalogRepository(database), options, ReadingCommandOptions.MaxSkippedShown)
        {
            CoversFrom = from,
            CoversTo = to,
            IsIncomplete = parsed.GetValue(_incomplete),
        };
        var errors = new List<string>();
        foreach (var path in parsed.GetRequiredValue(_files))
        {
            try
            {
                if (importer.Import(path, stop) is { } covered)
                {
                    Terminal.Error.WriteLine($"{path} counts as complete from {covered.From.ToIso()} to {covered.To.ToIso()}");
                }
            }
            catch (InvalidInputException error)
            {
                // The other files are still imported.
                Terminal.Error.WriteLine($"error: {error.Message}");
                errors.Add(error.Message);
            }
        }

        _reading.WarnOfSkipped(importer.FirstSkipped, importer.Skipped);
        WriteResult(
            parsed,
            new { importer.Added, importer.Revised, importer.Unchanged, importer.Skipped, errors },
            $"{importer.Added:N0} added, {importer.Revised:N0} revised, {importer.Unchanged:N0} unchanged, "
                + $"{importer.Skipped:N0} skipped, in {settings.StoreName}");
        return Task.FromResult(errors.Count > 0 ? 2 : 0);
    }
}
