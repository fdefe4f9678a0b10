using Aftershock.Models.Catalogs;

namespace Aftershock.Alerting.Messages;

/// <summary>An earthquake behind an alert.</summary>
public sealed record AlertTrigger(string Id, DateTimeOffset Time, double Latitude, double Longitude, double Magnitude)
{
    internal static AlertTrigger From(Earthquake quake) =>
        new(quake.Id, quake.Time, quake.Epicentre.Latitude, quake.Epicentre.Longitude, quake.Magnitude);
}
