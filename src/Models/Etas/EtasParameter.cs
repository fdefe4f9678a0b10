namespace Aftershock.Models.Etas;

/// <summary>One of the eight <see cref="EtasParameters"/>, in the order that the papers list them.</summary>
public enum EtasParameter
{
    Mu,
    A,
    C,
    Alpha,
    P,
    D2,
    Q,
    Gamma,
}
