using Aftershock.Host.Common;
using Aftershock.Host.Settings;
using Akka.Actor;
using Akka.Cluster.Sharding;
using Akka.Configuration;
using Microsoft.Extensions.Options;

namespace Aftershock.Host.Nodes;

/// <summary>
/// Leaves membership, the detection of failures and the placing of roles to Akka.NET. Each role is a shard with one entity, which every
/// node keeps asking for, so that it comes back wherever Akka puts it. A node that Akka removes stops.
/// </summary>
internal sealed class AkkaNode(IOptions<NodeOptions> options, RoleManager roles, FatalErrorHandler fatalErrors)
    : PeriodicService(TimeSpan.FromSeconds(1), TimeProvider.System)
{
    private const string SystemName = "aftershock";

    private ActorSystem? _system;
    private IActorRef? _shardRegion;
    private volatile bool _isStopping;

    public override async Task StartAsync(CancellationToken cancellationToken)
    {
        try
        {
            _system = ActorSystem.Create(SystemName, CreateConfig());
        }
        catch (Exception error)
        {
            throw new IOException($"the cluster cannot listen at {options.Value.Node}: {error.GetBaseException().Message}", error);
        }

        _ = _system.WhenTerminated.ContinueWith(_ => OnTerminated(), TaskScheduler.Default);
        var sharding = ClusterSharding.Get(_system);
        _shardRegion = await sharding.StartAsync(
            "duty",
            name => Props.Create(() => new RoleActor(name, roles)),
            ClusterShardingSettings.Create(_system),
            new RoleNameExtractor(),
            ShardAllocationStrategy.LeastShardAllocationStrategy(absoluteLimit: 20, relativeLimit: 1),
            HandOver.Instance);
        await base.StartAsync(cancellationToken);
    }

    /// <summary>Hands its roles to the other nodes, or just releases them if they cannot be reached.</summary>
    public override async Task StopAsync(CancellationToken cancellationToken)
    {
        _isStopping = true;
        await base.StopAsync(cancellationToken);
        if (_system is not null)
        {
            Task leaving = CoordinatedShutdown.Get(_system).Run(CoordinatedShutdown.ClrExitReason.Instance);
            await leaving.WaitAsync(TimeSpan.FromSeconds(6), cancellationToken).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }

        await roles.ReleaseAllAsync(CancellationToken.None);
    }

    protected override Task RunOnceAsync(CancellationToken cancellation)
    {
        foreach (var role in roles.RoleNames)
        {
            _shardRegion!.Tell(role, ActorRefs.NoSender);
        }

        return Task.CompletedTask;
    }

    private void OnTerminated()
    {
        if (!_isStopping)
        {
            fatalErrors.Report(new IOException("this node was cut off from most of the others, and has been removed from the cluster"));
        }
    }

    // A silent node is suspected after about 5 s, given up 5 s later, and replaced 2 s after that. The leases make that safe.
    private Config CreateConfig() => ConfigurationFactory.ParseString($$"""
        akka {
          loglevel = off
          stdout-loglevel = off
          log-dead-letters = off
          actor.provider = cluster
          coordinated-shutdown.run-by-clr-shutdown-hook = off
          remote.dot-netty.tcp {
            hostname = "{{NodeOptions.ToUri(options.Value.Node).Host}}"
            port = {{NodeOptions.ToUri(options.Value.Node).Port}}
          }
          remote.retry-gate-closed-for = 1s
          cluster {
            seed-nodes = [{{string.Join(", ", options.Value.Nodes.Select(node => $"\"akka.tcp://{SystemName}@{node}\""))}}]
            seed-node-timeout = 3s
            failure-detector.acceptable-heartbeat-pause = 4s
            downing-provider-class = "Akka.Cluster.SBR.SplitBrainResolverProvider, Akka.Cluster"
            split-brain-resolver { active-strategy = keep-majority, stable-after = 5s, down-all-when-unstable = 15s }
            down-removal-margin = 2s
            sharding {
              state-store-mode = ddata
              passivate-idle-entity-after = off
              retry-interval = 1s
              rebalance-interval = 5s
              buffer-size = 1000
              waiting-for-state-timeout = 2s
              updating-state-timeout = 2s
            }
          }
        }
        """).WithFallback(ClusterSharding.DefaultConfig());

    private sealed class RoleNameExtractor : IMessageExtractor
    {
        public string? EntityId(object message) => message as string;

        public object EntityMessage(object message) => message;

        public string? ShardId(object message) => message as string;

        public string ShardId(string entityId, object? messageHint = null) => entityId;
    }

    private sealed class HandOver
    {
        public static readonly HandOver Instance = new();
    }

    /// <summary>Akka starts a role elsewhere only after this has stopped, which it does once the role's work has.</summary>
    private sealed class RoleActor : ReceiveActor
    {
        public RoleActor(string name, RoleManager roles)
        {
            ReceiveAsync<string>(_ => roles.AcquireAsync(name));
            ReceiveAsync<HandOver>(async _ =>
            {
                await roles.ReleaseAsync(name, CancellationToken.None);
                Context.Stop(Self);
            });
        }
    }
}
