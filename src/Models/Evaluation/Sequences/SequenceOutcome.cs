namespace Aftershock.Models.Evaluation;

/// <summary>What was forecast for one question, and what came.</summary>
/// <param name="Question">The mainshock, the window and the circle.</param>
/// <param name="Scored">The count at the magnitude that is scored against the reference.</param>
/// <param name="AtThreshold">The count at the model's threshold.</param>
/// <param name="Strong">The count of M6 and above.</param>
/// <param name="Larger">The count of earthquakes at least as large as the mainshock.</param>
/// <param name="Capped">How many simulations ran away.</param>
internal sealed record SequenceOutcome(
    SequenceQuestion Question, CountOutcome Scored, CountOutcome AtThreshold, CountOutcome Strong, CountOutcome Larger, int Capped)
{
    /// <summary>Null for a mainshock under M7.5, and for a classic model.</summary>
    public SpatialOutcome? Spatial { get; init; }
}
