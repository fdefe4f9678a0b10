using System.Net.Security;
using System.Security.Cryptography.X509Certificates;

namespace Aftershock.Alerting.Channels;

/// <summary>
/// Checks a mail server's certificate. A revoked one is refused, but an unknown revocation status is not, because an agency's own
/// authority seldom publishes a list, and a public one's may be out of reach after an earthquake.
/// </summary>
internal static class ServerCertificateValidator
{
    private static readonly TimeSpan RevocationListTimeout = TimeSpan.FromSeconds(3);

    /// <returns>Why the certificate cannot be trusted, or null if it can.</returns>
    public static string? FindFault(
        X509Certificate? certificate, X509Chain? presented, SslPolicyErrors errors, X509Certificate2Collection? trustedRoots)
    {
        if (certificate is not X509Certificate2 leaf || presented is null)
        {
            return "the server showed none";
        }

        if (errors.HasFlag(SslPolicyErrors.RemoteCertificateNameMismatch))
        {
            return "it is for another name than smtp.host";
        }

        using var chain = new X509Chain { ChainPolicy = presented.ChainPolicy.Clone() };
        var policy = chain.ChainPolicy;
        policy.RevocationMode = X509RevocationMode.Online;
        policy.UrlRetrievalTimeout = RevocationListTimeout;
        policy.VerificationFlags = X509VerificationFlags.IgnoreEndRevocationUnknown
            | X509VerificationFlags.IgnoreCertificateAuthorityRevocationUnknown
            | X509VerificationFlags.IgnoreRootRevocationUnknown;
        if (trustedRoots is not null)
        {
            policy.TrustMode = X509ChainTrustMode.CustomRootTrust;
            policy.CustomTrustStore.AddRange(trustedRoots);
        }

        if (chain.Build(leaf))
        {
            return null;
        }

        var faults = chain.ChainStatus.Aggregate(X509ChainStatusFlags.NoError, (all, x) => all | x.Status)
            & ~(X509ChainStatusFlags.RevocationStatusUnknown | X509ChainStatusFlags.OfflineRevocation);
        return (faults & (X509ChainStatusFlags.UntrustedRoot | X509ChainStatusFlags.PartialChain)) != 0
            ? "its authority is not trusted; smtp.caFile names the root certificate of your own"
            : $"{faults}";
    }
}
