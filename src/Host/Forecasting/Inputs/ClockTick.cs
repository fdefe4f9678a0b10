using Aftershock.Host.Common;
using Aftershock.Models.Forecasts;

namespace Aftershock.Host.Forecasting;

/// <summary>Time has passed, so forecasts have decayed. With a filter, only the regions that pass it are computed again.</summary>
internal sealed record ClockTick(Func<RegionForecast, bool>? Filter = null) : PipelineInput;
