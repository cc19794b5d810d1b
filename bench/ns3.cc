// The default scenario's nodes, movement and request rate in ns-3: 802.11b and AODV, with no caching.
// Prints the number of requests and the CPU seconds that they took.
#include <ctime>
#include <iostream>

#include "ns3/aodv-module.h"
#include "ns3/core-module.h"
#include "ns3/internet-module.h"
#include "ns3/mobility-module.h"
#include "ns3/wifi-module.h"

using namespace ns3;

static const int NODES = 50, PORT = 9, REQUEST_BYTES = 64, ANSWER_BYTES = 1000;
static const double DURATION = 300, QUERY_INTERVAL = 10;
static long requests = 0;

static void Ask(Ptr<Socket> socket, Address server, Ptr<ExponentialRandomVariable> wait) {
  requests++;
  socket->SendTo(Create<Packet>(REQUEST_BYTES), 0, server);
  Simulator::Schedule(Seconds(wait->GetValue()), &Ask, socket, server, wait);
}

static void Answer(Ptr<Socket> socket) {
  Address from;
  while (socket->RecvFrom(from)) socket->SendTo(Create<Packet>(ANSWER_BYTES), 0, from);
}

static void Drain(Ptr<Socket> socket) {
  while (socket->Recv()) {}
}

static void Place(NodeContainer nodes, NodeContainer server) {
  ObjectFactory area("ns3::RandomRectanglePositionAllocator");
  area.Set("X", StringValue("ns3::UniformRandomVariable[Min=0|Max=1000]"));
  area.Set("Y", StringValue("ns3::UniformRandomVariable[Min=0|Max=1000]"));
  Ptr<PositionAllocator> anywhere = area.Create()->GetObject<PositionAllocator>();
  MobilityHelper moving;
  moving.SetPositionAllocator(anywhere);
  moving.SetMobilityModel("ns3::RandomWaypointMobilityModel",
                          "Speed", StringValue("ns3::UniformRandomVariable[Min=0.5|Max=2]"),
                          "Pause", StringValue("ns3::ConstantRandomVariable[Constant=200]"),
                          "PositionAllocator", PointerValue(anywhere));
  moving.Install(nodes);
  MobilityHelper().Install(server);
  server.Get(0)->GetObject<MobilityModel>()->SetPosition(Vector(500, 500, 0));
}

static NetDeviceContainer InstallRadios(NodeContainer all) {
  WifiHelper wifi;
  wifi.SetStandard(WIFI_STANDARD_80211b);
  wifi.SetRemoteStationManager("ns3::ConstantRateWifiManager", "DataMode", StringValue("DsssRate2Mbps"));
  YansWifiChannelHelper channel;
  channel.SetPropagationDelay("ns3::ConstantSpeedPropagationDelayModel");
  channel.AddPropagationLoss("ns3::RangePropagationLossModel", "MaxRange", DoubleValue(250));
  YansWifiPhyHelper phy;
  phy.SetChannel(channel.Create());
  WifiMacHelper mac;
  mac.SetType("ns3::AdhocWifiMac");
  return wifi.Install(phy, mac, all);
}

static Ptr<Socket> Listen(Ptr<Node> node, void (*handler)(Ptr<Socket>)) {
  Ptr<Socket> socket = Socket::CreateSocket(node, UdpSocketFactory::GetTypeId());
  socket->Bind(InetSocketAddress(Ipv4Address::GetAny(), PORT));
  socket->SetRecvCallback(MakeCallback(handler));
  return socket;
}

int main() {
  NodeContainer nodes(NODES), server(1), all(nodes, server);
  Place(nodes, server);
  NetDeviceContainer radios = InstallRadios(all);
  InternetStackHelper internet;
  internet.SetRoutingHelper(AodvHelper());
  internet.Install(all);
  Ipv4InterfaceContainer addresses = Ipv4AddressHelper("10.1.0.0", "255.255.0.0").Assign(radios);
  NeighborCacheHelper().PopulateNeighborCache();

  Listen(server.Get(0), Answer);
  Address serverAddress = InetSocketAddress(addresses.GetAddress(NODES), PORT);
  for (int id = 0; id < NODES; id++) {
    auto wait = CreateObjectWithAttributes<ExponentialRandomVariable>("Mean", DoubleValue(QUERY_INTERVAL));
    Simulator::Schedule(Seconds(wait->GetValue()), &Ask, Listen(nodes.Get(id), Drain), serverAddress, wait);
  }

  Simulator::Stop(Seconds(DURATION));
  std::clock_t start = std::clock();
  Simulator::Run();
  std::cout << requests << " " << double(std::clock() - start) / CLOCKS_PER_SEC << "\n";
  Simulator::Destroy();
}
