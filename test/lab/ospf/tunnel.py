"""tunnel.py DEVICE PEER: carries the packets of a TUN device to PEER over UDP, for kernels that lack GRE."""
import fcntl, os, select, socket, struct, sys

TUNSETIFF, IFF_TUN, IFF_NO_PI = 0x400454CA, 0x1, 0x1000
device = os.open("/dev/net/tun", os.O_RDWR)
fcntl.ioctl(device, TUNSETIFF, struct.pack("16sH", sys.argv[1].encode(), IFF_TUN | IFF_NO_PI))
peer = socket.socket(socket.AF_INET, socket.SOCK_DGRAM)
peer.bind(("", 4754))
while True:
    for ready in select.select([device, peer], [], [])[0]:
        if ready is peer:
            os.write(device, peer.recv(65535))
        else:
            peer.sendto(os.read(device, 65535), (sys.argv[2], 4754))
