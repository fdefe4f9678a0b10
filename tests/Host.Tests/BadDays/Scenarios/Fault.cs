using Aftershock.Models.Catalogs;

namespace Aftershock.Host.Tests.BadDays;

internal sealed record Fault(Party Party, FaultKind Kind, TimeWindow Period);
