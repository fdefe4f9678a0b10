using Aftershock.Alerting.Wording;

namespace Aftershock.Alerting.Cap;

/// <summary>Who issues the CAP messages, and in which languages and time zone. <c>Id</c> has no space, comma, "&lt;" or "&amp;".</summary>
public sealed record CapSender(string Id, string Name, IReadOnlyList<Language> Languages, TimeZoneInfo Zone);
