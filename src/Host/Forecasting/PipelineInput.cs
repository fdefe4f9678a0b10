using Aftershock.Host.Alerts;
using Aftershock.Ingest.Association;
using Aftershock.Models.Catalogs;
using Aftershock.Models.Forecasts;
using Aftershock.Models.Hazard;

namespace Aftershock.Host.Forecasting;

/// <summary>Something that changes a forecast.</summary>
internal abstract record PipelineInput;

/// <summary>The events that one write changed, the same as the models take them, and the catalogue's revision after it.</summary>
internal sealed record CatalogUpdate(long Revision, IReadOnlyList<EventChange> Changes, IReadOnlyList<CatalogChange> Modelled) : PipelineInput;

/// <summary>Time has passed, and forecasts decay. With a test, only the regions that pass it are brought up to date.</summary>
internal sealed record ClockTick(Func<RegionForecast, bool>? Matters = null) : PipelineInput;

/// <summary>A new shaking forecast, or only the model by which messages give the shaking in their towns.</summary>
internal sealed record ShakingUpdate(ShakingModel Model, ShakingForecast? Forecast) : PipelineInput;

/// <summary>New rules, offices or regencies.</summary>
internal sealed record PolicyChange(AlertPolicy Policy) : PipelineInput;

/// <summary>A new model, loaded with the events as they were when its refit began.</summary>
internal sealed record ModelSwap(RegionForecaster Forecaster) : PipelineInput;
