using System.Collections.Immutable;
using Aftershock.Models.Catalogs;
using Aftershock.Models.Numerics;

namespace Aftershock.Models.Forecasts;

/// <summary>In the classic model an event is one trigger, whatever else happens.</summary>
internal sealed class ClassicBook(RegionModel model) : ITriggerBook
{
    public OmoriExpansion Expansion { get; } = new(model.Parameters);

    public IReadOnlyList<FieldSource> Enter(
        IReadOnlyList<(Earthquake Quake, int Sign)> entries, ImmutableSortedSet<Earthquake> held, Workers workers) =>
        [.. entries.Select(entry => FieldSource.Classic(entry.Quake, model.Parameters, model.Range, entry.Sign))];

    public IReadOnlyList<FieldSource> Advance(DateTimeOffset now, DateTimeOffset heardUntil) => [];

    public IReadOnlyList<FieldSource> Balance(ImmutableSortedSet<Earthquake> held) =>
        [.. held.Where(model.Range.Includes).Select(quake => FieldSource.Classic(quake, model.Parameters, model.Range, 1))];
}
