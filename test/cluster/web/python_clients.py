"""Drives WebHDFS with real Python clients. Usage: python_clients.py CASE PORT TOKEN"""
import os
import pathlib
import sys

case, port, token = sys.argv[1:]
ODD = "100% a+b=c naïve 数据"
BIG = os.urandom(9_000_000)


def raises(kind, action):
    try:
        action()
    except kind as error:
        return str(error)
    raise AssertionError(f"expected {kind.__name__}")


def hdfs_client(token=token):
    import hdfs

    return hdfs, hdfs.TokenClient(f"http://localhost:{port}", token)


def fsspec_client():
    import fsspec

    return fsspec.filesystem("webhdfs", host="127.0.0.1", port=int(port), token=token)


def hdfs_files():
    hdfs, client = hdfs_client()
    client.write(ODD, b"one")
    client.write(ODD, (piece for piece in [b" two", BIG]), append=True)
    assert "already exists" in raises(hdfs.HdfsError, lambda: client.write(ODD, BIG))
    with client.read(ODD) as reader:
        assert reader.read() == b"one two" + BIG
    with client.read(ODD, offset=4, length=3) as reader:
        assert reader.read() == b"two"
    with client.write(ODD, overwrite=True, encoding="utf-8", replication=3) as writer:
        writer.write("é")
    client.rename(ODD, ODD + " +")
    client.set_permission(ODD + " +", "600")
    status = dict(client.list(".", status=True))[ODD + " +"]
    assert (status["length"], status["replication"], status["permission"]) == (2, 3, "600")
    assert client.checksum(ODD + " +")["algorithm"] == "MD5-of-0MD5-of-512CRC32C"
    assert client.delete(ODD + " +", skip_trash=False)
    assert client.status(ODD + " +", strict=False) is None
    assert not client.delete("missing")


def hdfs_trees():
    _, client = hdfs_client()
    pathlib.Path("up/sub").mkdir(parents=True)
    for name in ["part-r-00000", "part-r-00001", f"sub/{ODD}"]:
        pathlib.Path("up", name).write_text(name)
    client.upload("/trees/out", "up", n_threads=3)
    client.upload("/trees/out/part-r-00001", "up/part-r-00000", overwrite=True)
    assert client.parts("/trees/out") == ["part-r-00000", "part-r-00001"]
    assert [files for _, _, files in client.walk("/trees")] == [[], ["part-r-00000", "part-r-00001"], [ODD]]
    assert client.content("/trees")["fileCount"] == 3
    client.download("/trees/out", "down")
    assert pathlib.Path("down/sub", ODD).read_text() == f"sub/{ODD}"
    assert pathlib.Path("down/part-r-00001").read_text() == "part-r-00000"


def hdfs_wrong_token():
    hdfs, client = hdfs_client("wrong")
    assert "Authentication failure" in raises(hdfs.HdfsError, lambda: client.list("/"))


def fsspec_files():
    fs = fsspec_client()
    with fs.open(f"/fsspec/{ODD}", "wb", block_size=4_194_304) as file:
        for at in range(0, len(BIG), 1_000_000):
            file.write(BIG[at : at + 1_000_000])
    assert fs.cat(f"/fsspec/{ODD}") == BIG
    assert fs.cat_file(f"/fsspec/{ODD}", 5_000_000, 5_000_010) == BIG[5_000_000:5_000_010]
    fs.mv(f"/fsspec/{ODD}", "/fsspec/plain")
    fs.touch("/fsspec/empty")
    assert fs.glob("/fsspec/*") == ["/fsspec/empty", "/fsspec/plain"]
    assert fs.home_directory().startswith("/user/")
    assert fs.ukey("/fsspec/plain")["length"] == 28
    fs.rm("/fsspec", recursive=True)
    raises(FileNotFoundError, lambda: fs.info("/fsspec"))


def pandas_csv():
    import pandas

    frame = pandas.DataFrame({"name": ["a,b", "é\nx"] * 50_000, "count": range(100_000)})
    url, options = f"webhdfs://127.0.0.1:{port}/pandas/rows.csv", {"token": token}
    frame.to_csv(url, index=False, storage_options=options)
    assert pandas.read_csv(url, storage_options=options).equals(frame)


globals()[case]()
print("ok")
