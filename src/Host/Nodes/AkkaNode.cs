using Aftershock.Host.Settings;
using Akka.Actor;
using Akka.Cluster.Sharding;
using Akka.Configuration;

namespace Aftershock.Host.Nodes;

/// <summary>
/// Leaves membership, the detection of failures and the placing of duties to Akka.NET. Each duty is a shard with one entity, which every
/// node keeps asking for, so that it comes back wherever Akka puts it. A node that Akka removes stops.
/// </summary>
internal sealed class AkkaNode(NodeOptions settings, RoleManager roster, Action<Exception> broken) : BackgroundService
{
    private const string SystemName = "aftershock";

    private ActorSystem? _system;
    private IActorRef? _duties;
    private volatile bool _isStopping;

    public override async Task StartAsync(CancellationToken cancellationToken)
    {
        try
        {
            _system = ActorSystem.Create(SystemName, Configuration());
        }
        catch (Exception error)
        {
            throw new IOException($"the cluster cannot listen at {settings.Node}: {error.GetBaseException().Message}", error);
        }

        _ = _system.WhenTerminated.ContinueWith(_ => Removed(), TaskScheduler.Default);
        var sharding = ClusterSharding.Get(_system);
        _duties = await sharding.StartAsync(
            "duty",
            name => Props.Create(() => new DutyActor(name, roster)),
            ClusterShardingSettings.Create(_system),
            new ByName(),
            ShardAllocationStrategy.LeastShardAllocationStrategy(absoluteLimit: 20, relativeLimit: 1),
            HandOver.Instance);
        await base.StartAsync(cancellationToken);
    }

    /// <summary>Hands its duties to the other nodes, or just lays them down if they cannot be reached.</summary>
    public override async Task StopAsync(CancellationToken cancellationToken)
    {
        _isStopping = true;
        await base.StopAsync(cancellationToken);
        if (_system is not null)
        {
            Task leaving = CoordinatedShutdown.Get(_system).Run(CoordinatedShutdown.ClrExitReason.Instance);
            await leaving.WaitAsync(TimeSpan.FromSeconds(6), cancellationToken).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }

        await roster.LeaveAllAsync();
    }

    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        using var timer = new PeriodicTimer(TimeSpan.FromSeconds(1));
        while (await timer.WaitForNextTickAsync(stoppingToken))
        {
            foreach (var duty in roster.Duties)
            {
                _duties!.Tell(duty.Name, ActorRefs.NoSender);
            }
        }
    }

    private void Removed()
    {
        if (!_isStopping)
        {
            broken(new IOException("this node was cut off from most of the others, and has been removed from the cluster"));
        }
    }

    // A silent node is suspected after about 5 s, given up 5 s later, and replaced 2 s after that. The store's fence makes haste safe.
    private Config Configuration() => ConfigurationFactory.ParseString($$"""
        akka {
          loglevel = off
          stdout-loglevel = off
          log-dead-letters = off
          actor.provider = cluster
          coordinated-shutdown.run-by-clr-shutdown-hook = off
          remote.dot-netty.tcp {
            hostname = "{{NodeOptions.ToUri(settings.Node).Host}}"
            port = {{NodeOptions.ToUri(settings.Node).Port}}
          }
          remote.retry-gate-closed-for = 1s
          cluster {
            seed-nodes = [{{string.Join(", ", settings.Nodes.Select(node => $"\"akka.tcp://{SystemName}@{node}\""))}}]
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

    private sealed class ByName : IMessageExtractor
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

    /// <summary>Akka starts a duty elsewhere only after this has stopped, which it does once the duty's work has.</summary>
    private sealed class DutyActor : ReceiveActor
    {
        public DutyActor(string name, RoleManager roster)
        {
            ReceiveAsync<string>(_ => roster.TakeAsync(name));
            ReceiveAsync<HandOver>(async _ =>
            {
                await roster.LeaveAsync(name);
                Context.Stop(Self);
            });
        }
    }
}
