namespace Aftershock.Models.Hazard;

/// <summary>A published equation for horizontal peak ground acceleration.</summary>
public interface IGroundMotionModel
{
    string Name { get; }

    string Citation { get; }

    /// <summary>The range of validity. Outside it the equation is extrapolated.</summary>
    string Range { get; }

    Motion Predict(Scenario scenario);
}
