using System.CommandLine;
using Aftershock.Models;

namespace Aftershock.Host.Commands;

internal enum ExportFormat
{
    Geojson,
    CsepGrid,
    CsepCatalogs,
    Oaf,
}

/// <summary>The options that write a forecast for another program.</summary>
internal sealed class ExportCommandOptions(Command command, Terminal terminal)
{
    private readonly Option<string> _format =
        command.Flag("--format", "geojson|csep-grid|csep-catalogs|oaf", "Export the forecast. Default with --out: geojson.");

    private readonly Option<string> _out =
        command.Flag("--out", "PATH", "The export's file, or a folder for it. Default: standard output.");

    /// <summary>Checks the path first, so that a wrong one does not waste a long fit.</summary>
    /// <returns>Null if there is no export.</returns>
    public ExportFormat? Prepare(ParseResult parsed, bool wantsJson)
    {
        if (wantsJson && TakesOutput(parsed))
        {
            throw new InvalidInputException("--format with --json needs --out, since both would write to standard output");
        }

        parsed.Read(_out, "", _ => OutputCommandOptions.MakeFolder(Path.GetDirectoryName(Path.GetFullPath(FilePath(parsed)!))!));
        return (parsed.GetValue(_format) ?? parsed.GetValue(_out)) is null ? null : parsed.Choice(_format, ExportFormat.Geojson);
    }

    public bool TakesOutput(ParseResult parsed) => parsed.GetValue(_format) is not null && parsed.GetValue(_out) is null;

    public void Write(ParseResult parsed, Action<Stream> write)
    {
        using Stream stream = FilePath(parsed) is { } path ? File.Create(path) : new MemoryStream();
        write(stream);
        if (stream is MemoryStream memory)
        {
            terminal.Out.Write(System.Text.Encoding.UTF8.GetString(memory.GetBuffer(), 0, (int)memory.Length));
        }
    }

    private string? FilePath(ParseResult parsed)
    {
        var name = parsed.Choice(_format, ExportFormat.Geojson) switch
        {
            ExportFormat.CsepGrid => "forecast.dat",
            ExportFormat.CsepCatalogs => "forecast.csv",
            ExportFormat.Oaf => "forecast.json",
            _ => "forecast.geojson",
        };
        var path = parsed.GetValue(_out);
        return path is "" || Directory.Exists(path) || Path.EndsInDirectorySeparator(path ?? "") ? Path.Combine(path!, name) : path;
    }
}
