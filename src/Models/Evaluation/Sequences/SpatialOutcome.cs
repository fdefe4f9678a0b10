namespace Aftershock.Models.Evaluation;

/// <summary>How well a forecast placed the aftershocks that came: the sum of the logarithms of its density per km² at each.</summary>
/// <param name="Events">The number of aftershocks.</param>
/// <param name="WithRuptures">The sum under the model.</param>
/// <param name="WithCircles">The sum when every earthquake triggers in a circle round its epicentre.</param>
internal sealed record SpatialOutcome(int Events, double WithRuptures, double WithCircles);
