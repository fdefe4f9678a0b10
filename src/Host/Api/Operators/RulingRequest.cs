using System.Text.Json.Serialization;

namespace Aftershock.Host.Api;

/// <summary>The comment says why the operator overrules the monitor.</summary>
[JsonUnmappedMemberHandling(JsonUnmappedMemberHandling.Disallow)]
internal sealed record RulingRequest(string? Comment);
