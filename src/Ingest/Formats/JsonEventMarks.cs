using System.Text.Json;

namespace Aftershock.Ingest.Formats;

/// <summary>Finds the members by which a sender says that a JSON event is a test, a blast or the like.</summary>
internal static class JsonEventMarks
{
    private static readonly string[] TestFlags = ["test", "istest", "exercise", "isexercise", "drill"];
    private static readonly string[] Statuses = ["status", "mode"];
    private static readonly string[] Types = ["eventtype", "evtype", "type"];

    public static bool IsTest(JsonElement item) =>
        Values(item, TestFlags).Any(value => value.ToLowerInvariant() is "true" or "1" or "yes")
        || Values(item, [.. Statuses, .. Types]).Any(EventTypes.IsTest);

    /// <summary>Senders use these members for other things too, so a value that is not a known event type is passed over.</summary>
    public static string? EventType(JsonElement item) => IsTest(item)
        ? EventTypes.Test
        : Values(item, Types).Select(EventTypes.NormalizeIfRecognised).FirstOrDefault(type => type is not null);

    /// <summary>The plain values of the members with these names, in the order of the names, whatever their case and underscores.</summary>
    private static IEnumerable<string> Values(JsonElement item, string[] names) => item.ValueKind != JsonValueKind.Object
        ? []
        : item.EnumerateObject()
            .Where(member => member.Value.ValueKind is JsonValueKind.String or JsonValueKind.True or JsonValueKind.Number)
            .Select(member => (Rank: Array.IndexOf(names, member.Name.Replace("_", "").ToLowerInvariant()), member.Value))
            .Where(member => member.Rank >= 0)
            .OrderBy(member => member.Rank)
            .Select(member => member.Value.ToString());
}
