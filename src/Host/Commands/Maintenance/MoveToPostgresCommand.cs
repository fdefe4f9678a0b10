using System.CommandLine;
using Aftershock.Host.Storage;
using Aftershock.Models;

namespace Aftershock.Host.Commands;

internal sealed class MoveToPostgresCommand : AftershockCommand
{
    private readonly SettingCommandOptions _settings;
    private readonly Option<bool> _replace;

    public MoveToPostgresCommand(Terminal terminal)
        : base("move-to-postgres", "Copy a data folder's database into PostgreSQL. The folder's stays. Stop the monitor first.", terminal)
    {
        _settings = new SettingCommandOptions(this).WithConfig().WithData().WithDatabase();
        _replace = this.AddSwitch("--replace", "Go ahead although PostgreSQL holds data, which are then lost.");
    }

    protected override Task<int> RunAsync(ParseResult parsed, CancellationToken stop)
    {
        var settings = _settings.Load(parsed);
        var connection = settings.Database ?? throw new InvalidInputException("give --database, or the setting database.connection");
        var rows = StoreBackup.CopyToPostgres(settings.DataFolder, connection, parsed.GetValue(_replace));
        WriteResult(
            parsed, new { rows }, $"PostgreSQL now has {rows["events"]:N0} events, {rows["messages"]:N0} messages, and all the rest");
        return Task.FromResult(0);
    }
}
