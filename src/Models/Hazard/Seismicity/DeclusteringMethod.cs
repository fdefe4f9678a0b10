namespace Aftershock.Models.Hazard;

public enum DeclusteringMethod
{
    GardnerKnopoff,
    Uhrhammer,
    Reasenberg,

    /// <summary>Each event counts by its probability, under the fitted ETAS model, of having no parent.</summary>
    Etas,
    None,
}
