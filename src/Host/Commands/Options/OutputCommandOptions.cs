using System.CommandLine;
using Aftershock.Host.Reports;
using Aftershock.Models;

namespace Aftershock.Host.Commands;

/// <summary>The options that say where an analysis goes besides the terminal.</summary>
internal sealed class OutputCommandOptions(Command command, Terminal terminal)
{
    private readonly Option<string> _page = command.AddOption(
        "--report", "FILE.html", "Write the whole analysis as one self-contained page.");
    private readonly Option<string> _folder =
        command.AddOption("--out", "DIR", "Write its plots as PNG, maps as GeoJSON and tables as CSV here.");

    /// <returns>The folder's full path.</returns>
    public static string MakeFolder(string path)
    {
        try
        {
            return Directory.CreateDirectory(path).FullName;
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw new InvalidInputException($"the folder '{path}' cannot be made: {error.Message}", error);
        }
    }

    public static string MakeParentFolder(string filePath) => MakeFolder(Path.GetDirectoryName(Path.GetFullPath(filePath))!);

    /// <summary>Makes the folders first, so that a wrong path does not waste a long fit.</summary>
    public void Prepare(ParseResult parsed)
    {
        parsed.Read(_folder, "", MakeFolder);
        parsed.Read(_page, "", path => Directory.Exists(path) || path.Length == 0
            ? throw new InvalidInputException($"'{path}' is a folder, not a file")
            : MakeParentFolder(path));
    }

    public bool IsWanted(ParseResult parsed) => (parsed.GetValue(_page) ?? parsed.GetValue(_folder)) is not null;

    /// <summary>Saves the files that were asked for, and prints the JSON or the summary.</summary>
    public void Publish(ParseResult parsed, IAnalysis analysis, bool asJson, CancellationToken stop)
    {
        var report = analysis.ToReport();
        if (IsWanted(parsed))
        {
            ReportFiles.Save(report, parsed.GetValue(_page), parsed.GetValue(_folder), stop);
        }

        if (asJson)
        {
            terminal.WriteJson(analysis.ToJson());
        }
        else
        {
            terminal.WriteSummary(report);
        }

        // The warnings come last, so that they stay on the screen.
        terminal.WriteWarnings(report.Warnings);
    }
}
