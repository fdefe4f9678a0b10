namespace Aftershock.Host.Reports;

/// <summary>A piece of an analysis. The terminal, the page and the folder of files each show what they can of the same pieces.</summary>
internal abstract record Block;

internal sealed record Heading(string Text) : Block;

internal sealed record Paragraph(string Text) : Block;

/// <summary>The first row is the heading.</summary>
internal sealed record Table(IReadOnlyList<string[]> Rows) : Block
{
    public static Table Of(string[] heading, IEnumerable<string[]> rows) => new([heading, .. rows]);
}

/// <summary>Saved as {Name}.png.</summary>
internal sealed record Figure(string Name, string Caption, byte[] Png) : Block;

/// <summary>Data for other programs.</summary>
internal sealed record Attachment(string FileName, Action<Stream> Write) : Block;

/// <summary>An analysis: what to be wary of, a summary, and details that take time and are made only for a page or a folder.</summary>
internal sealed record Document(string Title, IReadOnlyList<string> Warnings, IEnumerable<Block> Summary, IEnumerable<Block> Details);
