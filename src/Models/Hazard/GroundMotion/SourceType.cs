namespace Aftershock.Models.Hazard;

public enum SourceType
{
    Crustal,

    /// <summary>On the contact between a subducting plate and the one above it.</summary>
    Interface,

    /// <summary>Inside the subducting plate.</summary>
    Slab,
}
