using System.CommandLine;
using Aftershock.Host.Storage;

namespace Aftershock.Host.Commands;

internal sealed class CompactCommand : AftershockCommand
{
    private readonly SettingCommandOptions _settings;

    public CompactCommand(Terminal terminal)
        : base("compact", "Apply the retention, and give free space back. With SQLite, stop the monitor first.", terminal)
    {
        _settings = new SettingCommandOptions(this).WithConfig().WithData().WithDatabase();
    }

    protected override Task<int> RunAsync(ParseResult parsed, CancellationToken stop)
    {
        var settings = _settings.Load(parsed);
        using var database = Database.Open(settings.DataFolder, settings.Database, forImport: true);
        Retention.Apply(database, DateTimeOffset.UtcNow, settings.Retention.Models, settings.Retention.Messages);
        database.Compact();
        WriteResult(parsed, new { store = settings.StoreName }, $"{settings.StoreName} is compacted");
        return Task.FromResult(0);
    }
}
