using Aftershock.Host.Common;
using Aftershock.Models.Forecasts;

namespace Aftershock.Host.Forecasting;

/// <summary>A new model, loaded with the events as they were when its refit began.</summary>
internal sealed record ModelSwap(RegionForecaster Forecaster) : PipelineInput;
