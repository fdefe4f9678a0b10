using System.Text.RegularExpressions;

namespace Aftershock.EndToEnd.Tests;

public partial class ManualTests
{
    private static readonly string[] DocsPages =
        Directory.GetFiles(Path.Combine(Needs.Repository, "docs"), "*.md", SearchOption.AllDirectories);

    [Fact]
    public void Every_relative_link_leads_to_a_file_and_a_heading_that_exist()
    {
        var testPages = Directory.GetFiles(Path.Combine(Needs.Repository, "tests", "ReleasedData"), "*.md");
        var links = Directory.GetFiles(Needs.Repository, "*.md").Concat(DocsPages).Concat(testPages).SelectMany(RelativeLinks).ToList();
        var broken = links.Where(link => !Exists(link)).Select(link => $"{link.Page} links to {link.File}#{link.Anchor}").ToList();

        Assert.Contains(links, link => link.Anchor.Length > 0);
        Assert.True(broken.Count == 0, string.Join('\n', broken));
    }

    [Fact]
    public void The_readme_links_to_every_page()
    {
        var linked = RelativeLinks(Path.Combine(Needs.Repository, "README.md")).Select(link => link.File);

        Assert.Empty(DocsPages.Except(linked));
    }

    private static IEnumerable<Link> RelativeLinks(string page)
    {
        foreach (Match link in RelativeLink().Matches(Prose(page)))
        {
            var path = link.Groups["path"].Value;
            var file = path.Length == 0 ? page : Path.GetFullPath(path, Path.GetDirectoryName(page));
            yield return new Link(page, file, link.Groups["anchor"].Value);
        }
    }

    private static bool Exists(Link link) =>
        Path.Exists(link.File) && (link.Anchor.Length == 0 || Anchors(link.File).Contains(link.Anchor));

    /// <summary>GitHub makes an anchor from a heading in lower case, without punctuation, and with hyphens for spaces.</summary>
    private static IEnumerable<string> Anchors(string page) => Prose(page).Split('\n')
        .Where(line => line.StartsWith('#'))
        .Select(line => Regex.Replace(line.TrimStart('#').Trim().ToLowerInvariant(), @"[^\w\- ]", "").Replace(' ', '-'));

    private static string Prose(string page) => Regex.Replace(File.ReadAllText(page), "```.*?```", "", RegexOptions.Singleline);

    [GeneratedRegex(@"\]\((?![a-z]+:)(?<path>[^)#\s]*)(#(?<anchor>[^)\s]+))?\)")]
    private static partial Regex RelativeLink();

    private sealed record Link(string Page, string File, string Anchor);
}
