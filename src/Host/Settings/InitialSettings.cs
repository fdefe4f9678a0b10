using Aftershock.Host.Common;

namespace Aftershock.Host.Settings;

/// <summary>The annotated settings file that a new installation starts from.</summary>
internal static class InitialSettings
{
    /// <summary>The text of deploy/aftershock.json, with its commented-out operator made real.</summary>
    public static string WithAdmin(OperatorToken token) => EmbeddedResources.ReadText("aftershock.json")!.Replace(
        $"// {AdminEntry("...")}", AdminEntry(token.Sha256), StringComparison.Ordinal);

    private static string AdminEntry(string tokenSha256) => $$"""
        "operators": { "admin": { "tokenSha256": "{{tokenSha256}}" } },
        """;
}
