using System.Security.Cryptography;
using System.Text;
using Aftershock.Ingest.Layers;
using Aftershock.Models.Catalogs;
using Aftershock.Models.Clusters;
using Aftershock.Models.Geography;
using Aftershock.Models.Hazard;
using static System.FormattableString;

namespace Aftershock.Host.Layers;

/// <summary>The layers at hand, by name.</summary>
internal sealed record LayerSet(IReadOnlyDictionary<string, Layer> ByName)
{
    /// <summary>The faults and trenches, then the user's own. Borders explain no earthquakes.</summary>
    public IReadOnlyList<Covariate> Covariates { get; } =
    [
        .. ByName.Where(x => x.Key != PublicLayer.Regencies.Name)
            .OrderBy(x => (x.Key != PublicLayer.Faults.Name, x.Key != PublicLayer.Trenches.Name)).ThenBy(x => x.Key, StringComparer.Ordinal)
            .Select(x => new Covariate(x.Key switch { "faults" => "fault", "trenches" => "trench", var name => name }, x.Value.Shapes)),
    ];

    public IReadOnlyList<string> Credits =>
        [.. ByName.Where(x => x.Key != PublicLayer.Regencies.Name).Select(x => x.Value.Credit).OfType<string>()];

    public IReadOnlyList<string> MissingCovariates => [.. new[] { PublicLayer.Faults.Name, PublicLayer.Trenches.Name }.Except(ByName.Keys)];

    /// <summary>Changes when a covariate does.</summary>
    public string Digest =>
        field ??= Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(string.Join(' ', Covariates.Select(x =>
            Invariant($"{x.Name} {x.Shapes.Lines.Count} {CornerSum(x.Shapes):R}"))))))[..16];

    /// <summary>The earthquakes, deep ones above all, show which side of each trench subducts.</summary>
    public Tectonics GetTectonics(SlabSurface? slab, IEnumerable<Region> regions, IEnumerable<Earthquake> earthquakes) => new(
        slab,
        ByName.GetValueOrDefault(PublicLayer.Trenches.Name) is { } trenches
            ? new Trenches(trenches.Shapes, GeoBox.Around(regions.Select(region => region.Bounds)), [.. earthquakes])
            : null);

    private static double CornerSum(Shapes shapes) => shapes.Lines.Sum(line => line.Sum(p => p.Longitude + (Math.PI * p.Latitude)));
}
