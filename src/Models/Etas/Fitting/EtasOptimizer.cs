namespace Aftershock.Models.Etas.Fitting;

public enum EtasOptimizer
{
    Newton,

    /// <summary>Davidon-Fletcher-Powell, as in the papers. It reaches the same point, more slowly.</summary>
    Dfp,
}
