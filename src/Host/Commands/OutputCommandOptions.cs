using System.CommandLine;
using Aftershock.Host.Reports;
using Aftershock.Models;

namespace Aftershock.Host.Commands;

/// <summary>The options that say where an analysis goes besides the terminal.</summary>
internal sealed class OutputCommandOptions(Command command, Terminal terminal)
{
    private readonly Option<string> _report = command.Flag("--report", "FILE.html", "Write the whole analysis as one self-contained page.");
    private readonly Option<string> _folder =
        command.Flag("--out", "DIR", "Write its plots as PNG, maps as GeoJSON and tables as CSV here.");

    /// <summary>Makes the folders first, so that a wrong path does not waste a long fit.</summary>
    public void Prepare(ParseResult parsed)
    {
        parsed.Read(_folder, "", MakeFolder);
        parsed.Read(_report, "", path => Directory.Exists(path) || path.Length == 0
            ? throw new InvalidInputException($"'{path}' is a folder, not a file")
            : MakeFolder(Path.GetDirectoryName(Path.GetFullPath(path))!));
    }

    public bool IsWanted(ParseResult parsed) => (parsed.GetValue(_report) ?? parsed.GetValue(_folder)) is not null;

    /// <summary>The summary is printed unless <paramref name="json"/> is given, which then is.</summary>
    public void Publish(ParseResult parsed, AnalysisReport document, object? json, CancellationToken stop)
    {
        var report = parsed.GetValue(_report);
        var folder = parsed.GetValue(_folder);
        if (report is not null || folder is not null)
        {
            Save(document, [.. document.Summary.Concat(document.Details).Select(Unless(stop))], report, folder);
        }

        if (json is null)
        {
            Print(document);
        }
        else
        {
            terminal.WriteJson(json);
        }

        // Last, so that they are what is left on the screen.
        foreach (var warning in document.Warnings)
        {
            terminal.Warn(warning);
        }
    }

    private static Func<ReportSection, ReportSection> Unless(CancellationToken stop) =>
        block => stop.IsCancellationRequested ? throw new OperationCanceledException(stop) : block;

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

    private static void Save(AnalysisReport document, List<ReportSection> blocks, string? report, string? folder)
    {
        if (report is not null)
        {
            using var page = File.CreateText(report);
            HtmlPage.Write(page, document, blocks);
        }

        var files = blocks.OfType<Figure>()
            .Select(x => new Attachment($"{x.Name}.png", stream => stream.Write(x.Png)))
            .Concat(blocks.OfType<Attachment>());
        foreach (var file in folder is null ? [] : files)
        {
            using var stream = File.Create(Path.Combine(folder!, file.FileName));
            file.Write(stream);
        }
    }

    private void Print(AnalysisReport document)
    {
        terminal.Out.WriteLine(document.Title);
        foreach (var block in document.Summary)
        {
            switch (block)
            {
                case Heading heading:
                    terminal.Out.WriteLine($"{Environment.NewLine}{heading.Text}");
                    break;
                case Paragraph paragraph:
                    terminal.Out.WriteLine(Terminal.Printable(paragraph.Text));
                    break;
                case Table table:
                    terminal.WriteTable(table.Rows);
                    break;
            }
        }
    }
}
