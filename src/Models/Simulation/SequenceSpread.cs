namespace Aftershock.Models.Simulation;

/// <summary>
/// How much real sequences differ from what their own earlier aftershocks imply. Each is a standard deviation, and each simulated
/// catalogue draws one value of each for all its sequences.
/// </summary>
/// <param name="LogProductivity">That of the logarithm of a factor on the productivity.</param>
/// <param name="Decay">That of Omori's p.</param>
/// <param name="LogB">That of the logarithm of a factor on the b-value.</param>
internal sealed record SequenceSpread(double LogProductivity, double Decay, double LogB)
{
    /// <summary>These are chosen for the scores and the coverage of the world's sequences of 2005 to 2013.</summary>
    public static SequenceSpread Worldwide { get; } = new(0.45, 0.17, 0.12);

    /// <summary>In the classic model, all sequences are alike.</summary>
    public static SequenceSpread None { get; } = new(0, 0, 0);
}
