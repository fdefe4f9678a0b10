using System.CommandLine;
using Aftershock.Host.Settings;

namespace Aftershock.Host.Commands;

internal sealed class ConfigCheckCommand : AftershockCommand
{
    private readonly SettingCommandOptions _settings;

    public ConfigCheckCommand(Terminal terminal)
        : base("check", "Check the settings and the files that they name, as 'run' would, without connecting to anything.", terminal)
    {
        _settings = new SettingCommandOptions(this).WithConfig();
    }

    protected override Task<int> RunAsync(ParseResult parsed, CancellationToken stop)
    {
        var settings = _settings.Load(parsed);
        var warnings = settings.Warnings();
        Terminal.WriteWarnings(warnings);
        string[] regions = [.. settings.Regions.Select(region => region.Name)];
        var offices = settings.Alerting.Offices.Count;
        var operators = settings.Alerting.Operators.Count;
        WriteResult(
            parsed,
            new { regions, store = settings.StoreName, offices, operators, warnings },
            $"The settings are good. Regions: {string.Join(", ", regions)}. Store: {settings.StoreName}. "
                + $"Offices: {offices}. Operators: {operators}.");
        return Task.FromResult(0);
    }
}
