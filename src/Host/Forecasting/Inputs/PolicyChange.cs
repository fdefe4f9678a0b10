using Aftershock.Alerting.Policies;
using Aftershock.Host.Common;

namespace Aftershock.Host.Forecasting;

/// <summary>New rules, offices or regencies.</summary>
internal sealed record PolicyChange(AlertPolicy Policy) : PipelineInput;
