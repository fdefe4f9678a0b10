namespace Aftershock.Models.Catalogs;

/// <summary>An earthquake added (no <paramref name="Before"/>), deleted (no <paramref name="After"/>) or revised.</summary>
/// <param name="Before">The earthquake as the catalogue held it before the change.</param>
/// <param name="After">The earthquake as the catalogue holds it now.</param>
public readonly record struct CatalogChange(Earthquake? Before, Earthquake? After);
