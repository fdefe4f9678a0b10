using System.CommandLine;
using Aftershock.Ingest.Formats;
using Aftershock.Ingest.Reports;
using Aftershock.Models;

namespace Aftershock.Host.Commands;

/// <summary>The options that say where events are written, and in which format.</summary>
internal sealed class CatalogOutputCommandOptions(Command command, Terminal terminal)
{
    private readonly Option<string> _format =
        command.AddOption("--format", "csv|geojson|quakeml", "Write the events in this form. Default: by the ending of --out.");
    private readonly Option<string> _out = command.AddOption("--out", "FILE", "Write the events here. Default: standard output.");

    public bool IsWanted(ParseResult parsed) => (parsed.GetValue(_format) ?? parsed.GetValue(_out)) is not null;

    public bool HasFile(ParseResult parsed) => parsed.GetValue(_out) is not null;

    public void Write(ParseResult parsed, IEnumerable<Report> events, bool wantsJson)
    {
        var path = parsed.GetValue(_out);
        var format = parsed.GetEnum(_format, Path.GetExtension(path)?.ToLowerInvariant() switch
        {
            ".geojson" or ".json" => CatalogFormat.Geojson,
            ".xml" or ".quakeml" or ".qml" => CatalogFormat.Quakeml,
            _ => CatalogFormat.Csv,
        });
        if (path is null)
        {
            if (wantsJson)
            {
                throw new InvalidInputException("with --json, give --out for the events");
            }

            terminal.WriteUtf8(stream => format.Write(events, stream));
            return;
        }

        if (path.Length == 0 || Directory.Exists(path))
        {
            throw new InvalidInputException($"--out: '{path}' is a folder, not a file");
        }

        OutputCommandOptions.MakeParentFolder(path);
        using var file = File.Create(path);
        format.Write(events, file);
    }
}
