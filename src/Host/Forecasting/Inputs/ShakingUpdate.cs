using Aftershock.Host.Common;
using Aftershock.Models.Hazard;

namespace Aftershock.Host.Forecasting;

/// <summary>A new shaking forecast, or only the model by which messages give the shaking in their towns.</summary>
internal sealed record ShakingUpdate(ShakingModel Model, ShakingForecast? Forecast) : PipelineInput;
