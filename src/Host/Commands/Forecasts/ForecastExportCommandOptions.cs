using System.CommandLine;
using Aftershock.Host.Exports;
using Aftershock.Models;

namespace Aftershock.Host.Commands;

/// <summary>The options that write a forecast for another program.</summary>
internal sealed class ForecastExportCommandOptions(Command command, Terminal terminal)
{
    private readonly Option<string> _format =
        command.AddOption("--format", "geojson|csep-grid|csep-catalogs|oaf", "Export the forecast. Default with --out: geojson.");

    private readonly Option<string> _out =
        command.AddOption("--out", "PATH", "The export's file, or a folder for it. Default: standard output.");

    /// <summary>Checks the path first, so that a wrong one does not waste a long fit.</summary>
    /// <returns>Null if there is no export.</returns>
    public ForecastFormat? Prepare(ParseResult parsed, bool wantsJson)
    {
        if (wantsJson && UsesStandardOutput(parsed))
        {
            throw new InvalidInputException("--format with --json needs --out, since both would write to standard output");
        }

        if (parsed.GetValue(_format) is null && parsed.GetValue(_out) is null)
        {
            return null;
        }

        parsed.Read(_out, "", _ => OutputCommandOptions.MakeParentFolder(FilePath(parsed)!));
        return parsed.GetEnum(_format, ForecastFormat.Geojson);
    }

    public bool UsesStandardOutput(ParseResult parsed) => parsed.GetValue(_format) is not null && parsed.GetValue(_out) is null;

    public void Write(ParseResult parsed, Action<Stream> write)
    {
        if (FilePath(parsed) is { } path)
        {
            using var file = File.Create(path);
            write(file);
        }
        else
        {
            terminal.WriteUtf8(write);
        }
    }

    private string? FilePath(ParseResult parsed)
    {
        var name = parsed.GetEnum(_format, ForecastFormat.Geojson) switch
        {
            ForecastFormat.CsepGrid => "forecast.dat",
            ForecastFormat.CsepCatalogs => "forecast.csv",
            ForecastFormat.Oaf => "forecast.json",
            _ => "forecast.geojson",
        };
        var path = parsed.GetValue(_out);
        return path is "" || Directory.Exists(path) || Path.EndsInDirectorySeparator(path ?? "") ? Path.Combine(path!, name) : path;
    }
}
