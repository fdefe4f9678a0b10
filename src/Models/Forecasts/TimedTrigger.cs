using Aftershock.Models.Catalogs;
using Aftershock.Models.Etas;
using Aftershock.Models.Triggers;

namespace Aftershock.Models.Forecasts;

/// <summary>A trigger with its exact time, to add to a <see cref="TriggerField"/>. A negative K subtracts an earlier addition.</summary>
internal readonly record struct TimedTrigger(DateTimeOffset Time, Trigger Trigger)
{
    public static TimedTrigger Classic(Earthquake quake, EtasParameters parameters, ModelledRange range, int sign) =>
        new(quake.Time, Trigger.Classic(quake, parameters, range).Times(sign));
}
