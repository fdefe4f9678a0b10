using System.Numerics;

namespace Aftershock.Ingest.Sensors;

/// <summary>A second-order Butterworth high-pass filter on three axes at once. It removes gravity, tilt and drift.</summary>
internal struct ButterworthHighPassFilter
{
    // Peak acceleration lies well above this, even in a great earthquake.
    private const double CornerHz = 0.3;

    private readonly float _gain;
    private readonly float _a1;
    private readonly float _a2;
    private Vector3 _in1;
    private Vector3 _in2;
    private Vector3 _out1;
    private Vector3 _out2;

    /// <summary>Starts as if the input had always been <paramref name="level"/>, so that the filter does not ring.</summary>
    public ButterworthHighPassFilter(double samplesPerSecond, Vector3 level)
    {
        // The bilinear transform, with the corner prewarped.
        var k = Math.Tan(Math.PI * CornerHz / samplesPerSecond);
        var gain = 1 / (1 + (Math.Sqrt(2) * k) + (k * k));
        _gain = (float)gain;
        _a1 = (float)(2 * ((k * k) - 1) * gain);
        _a2 = (float)((1 - (Math.Sqrt(2) * k) + (k * k)) * gain);
        _in1 = level;
        _in2 = level;
    }

    public Vector3 Next(Vector3 input)
    {
        // The differences are taken first, so that the large constant of gravity costs no precision.
        var output = (_gain * (input - _in1 - (_in1 - _in2))) - (_a1 * _out1) - (_a2 * _out2);

        // A stuck sensor would decay into subnormal numbers, which are slow.
        if (output.LengthSquared() < 1e-20f)
        {
            output = Vector3.Zero;
        }

        _in2 = _in1;
        _in1 = input;
        _out2 = _out1;
        _out1 = output;
        return output;
    }
}
