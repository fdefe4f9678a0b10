namespace Aftershock.Alerting.Channels;

public enum SmtpSecurity
{
    /// <summary>A plain connection that must be upgraded before anything is sent.</summary>
    Starttls,
    Tls,
    None,
}
