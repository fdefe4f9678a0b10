using Aftershock.Alerting.Policies;
using Aftershock.Models.Forecasts;
using Aftershock.Models.Geography;

namespace Aftershock.Host.Forecasting;

/// <summary>What the pipeline starts from, beside the store.</summary>
/// <param name="Policy">The first alert policy. Later ones arrive as a <see cref="PolicyChange"/>.</param>
/// <param name="GetFirstModel">Gives the model of a region that has no stored one.</param>
internal sealed record InitialState(AlertPolicy Policy, Func<Region, RegionModel> GetFirstModel);
