using System.Data.Common;

namespace Aftershock.Host.Storage;

/// <summary>Another node has taken over a role that this node believed it had.</summary>
internal sealed class LeaseLostException(string role) : DbException($"another node has taken over {role}, so this one may not write");
