namespace Aftershock.Host.Health;

/// <summary>Something that an operator should know of, once it has lasted for <c>Grace</c>. The API calls it a "trouble".</summary>
internal sealed record HealthIssue(string Subject, string Text, TimeSpan Grace)
{
    /// <summary>Most failures of a network are over within this time.</summary>
    public static TimeSpan UsualGrace { get; } = TimeSpan.FromMinutes(2);
}
