using Aftershock.Models.Catalogs;

namespace Aftershock.Host.Storage;

/// <summary>Asks for one page of events. <c>After</c> is the last event of the page before, with its time in Unix milliseconds.</summary>
internal sealed record EventQuery(TimeWindow Period, double? MinMagnitude, bool OldestFirst, (long Time, long Id)? After, int Limit);
