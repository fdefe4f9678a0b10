namespace Aftershock.Host.Common;

/// <summary>The keys of the services that are registered more than once.</summary>
internal static class ServiceKeys
{
    /// <summary>The clock for deliveries and downloads, which keeps the real time when an exercise's clock runs fast.</summary>
    public const string RealTime = "real-time";

    /// <summary>The HTTP client for sources and layers. It follows redirects.</summary>
    public const string Downloads = "downloads";

    /// <summary>The HTTP client for channels. It follows no redirect, so a message goes only to the address in the settings.</summary>
    public const string Deliveries = "deliveries";

    /// <summary>The queue of slow work for sequences. It is separate, so that a hazard map never delays a briefing.</summary>
    public const string Sequences = "sequences";
}
