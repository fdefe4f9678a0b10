using Aftershock.Models.Catalogs;

namespace Aftershock.Models.Operational;

/// <summary>What the month before an earthquake says about it.</summary>
/// <param name="Quake">The earthquake.</param>
/// <param name="Parents">The earlier events that it is put down to, with their shares of it.</param>
/// <param name="Crowding">The logarithm of the rate where and when it struck, over the rate in quiet times.</param>
internal sealed record ParentProbabilities(Earthquake Quake, (Earthquake Parent, double Share)[] Parents, double Crowding);
