namespace Aftershock.Models.Forecasts;

/// <summary>
/// The trigger field cache: a place to keep one region's summed field between runs. It may lose or damage what it is given.
/// </summary>
public interface IFieldShelf
{
    /// <summary>Passes on what was last written, if it can.</summary>
    void Read(Action<Stream> read);

    void Write(Action<Stream> write);
}
