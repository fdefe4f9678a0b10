namespace Aftershock.Models.Catalogs;

/// <summary>An earthquake added (no <paramref name="Before"/>), deleted (no <paramref name="After"/>) or revised.</summary>
/// <param name="Before">What the catalogue held.</param>
/// <param name="After">What it holds now.</param>
public readonly record struct CatalogChange(Earthquake? Before, Earthquake? After);
