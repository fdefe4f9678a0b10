using Aftershock.Host.Refitting;

namespace Aftershock.Host.Api;

/// <summary><c>version</c> is null while the region has no cluster model, and <c>note</c> then says why.</summary>
internal sealed record ClusterModelStatus(string Region, int? Version, DateTimeOffset? FittedAt, string? Note)
{
    public static ClusterModelStatus From(string region, ClusterModelState state) =>
        new(region, state.Model?.Version, state.Model?.FittedAt, state.Note);
}
